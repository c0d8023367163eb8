// Package simd holds the vector kernels of pricing. Each has a portable twin that gives the
// same answer to the last bit, and the fastest that the processor can run is chosen at start.
package simd

import "math"

// Lanes is the number of labels in a block.
const Lanes = 16

// Block is a summary of sixteen labels, laid out so that one instruction tests them all.
type Block struct {
	Cost [Lanes]float32
	// Use is how much of the main resource a label has taken.
	Use [Lanes]int32
	// Memory is a label's ng-memory, and its resource mask in the bits that are left.
	Memory [Lanes]uint32
	// Cuts has a bit for each of 32 rank-1 cuts in which a label has a remainder.
	Cuts [Lanes]uint32
}

// Empty is a block in which no probe finds anything.
var Empty = func() (b Block) {
	for lane := range b.Use {
		b.Use[lane] = math.MaxInt32
	}
	return b
}()

// Penalties gives the price of a set of cuts, four bits at a time.
type Penalties [8][16]float32

// Probe asks for labels with
//
//	label.Use ≤ Use,  label.Memory & Memory = 0,  label.Cost + penalty(label.Cuts & Cuts) ≤ Cost.
//
// That is the form of both the dominance test and the test for concatenation.
// Use must be below math.MaxInt32.
type Probe struct {
	Cost         float32
	Use          int32
	Memory, Cuts uint32
}

// Last returns the last block with labels that answer the probe, and a bit for each of them;
// hits is 0 if there is none. floors[b] is the least cost in blocks[:b+1], and ends the scan early.
func Last(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32) {
	return last(blocks, floors[:len(blocks)], probe, penalties)
}

func lastPortable(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32) {
	for block = len(blocks) - 1; block >= 0 && floors[block] <= probe.Cost; block-- {
		b := &blocks[block]
		for lane := range Lanes {
			if b.Cost[lane] > probe.Cost || b.Use[lane] > probe.Use || b.Memory[lane]&probe.Memory != 0 {
				continue
			}
			if b.Cost[lane]+penalties.of(b.Cuts[lane]&probe.Cuts) <= probe.Cost {
				hits |= 1 << lane
			}
		}
		if hits != 0 {
			break
		}
	}
	return block, hits
}

// of adds in the order of the kernels, so that it rounds as they do.
func (p *Penalties) of(cuts uint32) float32 {
	if cuts == 0 {
		return 0
	}
	return ((p[0][cuts&15] + p[1][cuts>>4&15]) + (p[2][cuts>>8&15] + p[3][cuts>>12&15])) +
		((p[4][cuts>>16&15] + p[5][cuts>>20&15]) + (p[6][cuts>>24&15] + p[7][cuts>>28]))
}
