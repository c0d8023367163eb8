package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type kernel struct {
	name      string
	available bool
	last      func([]Block, []float32, *Probe, *Penalties) (int, uint32)
}

var kernels = []kernel{{"portable", true, lastPortable}, {"avx2", hasAVX2, lastAVX2}, {"avx512", hasAVX512, lastAVX512}}

func randomShelf(rng *rand.Rand, labels int) (blocks []Block, floors []float32, penalties *Penalties) {
	floor := float32(1000)
	for l := range labels {
		if l%Lanes == 0 {
			blocks, floors = append(blocks, Empty), append(floors, 0)
		}
		b, lane := &blocks[l/Lanes], l%Lanes
		b.Cost[lane], b.Use[lane] = float32(rng.IntN(400)-200)/4, rng.Int32N(100)
		b.Memory[lane], b.Cuts[lane] = rng.Uint32()&rng.Uint32()&rng.Uint32(), rng.Uint32()&rng.Uint32()
		floor = min(floor, b.Cost[lane])
		floors[l/Lanes] = floor
	}
	penalties = &Penalties{}
	for group := range penalties {
		for subset := 1; subset < 16; subset++ {
			penalties[group][subset] = float32(rng.IntN(40)) / float32(3+group%2)
		}
	}
	return blocks, floors, penalties
}

func TestKernelsMatchTheirPortableTwin(t *testing.T) {
	for _, k := range kernels[1:] {
		t.Run(k.name, func(t *testing.T) {
			if !k.available {
				t.Skip("this processor cannot run it")
			}
			rng, found := rand.New(rand.NewPCG(1, 1)), 0
			const trials = 20_000
			for range trials {
				blocks, floors, penalties := randomShelf(rng, rng.IntN(70))
				probe := &Probe{float32(rng.IntN(400)-200) / 4, rng.Int32N(100), rng.Uint32() & rng.Uint32(), rng.Uint32() * uint32(rng.IntN(2))}
				wantBlock, wantHits := lastPortable(blocks, floors, probe, penalties)
				if block, hits := k.last(blocks, floors, probe, penalties); block != wantBlock || hits != wantHits {
					t.Fatalf("got block %d, hits %b; want block %d, hits %b", block, hits, wantBlock, wantHits)
				}
				if wantHits != 0 {
					found++
				}
			}
			if found < trials/10 || found > trials*9/10 {
				t.Errorf("%d of %d probes found something; both outcomes should be common", found, trials)
			}
		})
	}
}

func TestAccumulateMatchesItsPortableTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, words := range []int{1, 33, 70} {
		var terms []Term
		for range 20 {
			term := Term{Amount: rng.NormFloat64()}
			for range words {
				term.Where = append(term.Where, rng.Uint64()&rng.Uint64())
			}
			terms = append(terms, term)
		}
		got, want := slices.Repeat([]float64{0.1}, 64*words), slices.Repeat([]float64{0.1}, 64*words)
		Accumulate(got, terms)
		if accumulatePortable(want, terms); !slices.Equal(got, want) {
			t.Errorf("%d words: the sums differ", words)
		}
	}
}

func BenchmarkDominanceScan(b *testing.B) {
	blocks, floors, penalties := randomShelf(rand.New(rand.NewPCG(3, 3)), 1000)
	for l := range 1000 {
		blocks[l/Lanes].Cuts[l%Lanes] |= 1 // no label gets through
	}
	penalties[0] = [16]float32(slices.Repeat([]float32{1000}, 16))
	for _, k := range kernels {
		if k.available {
			b.Run(k.name, func(b *testing.B) {
				for b.Loop() {
					k.last(blocks, floors, &Probe{Cost: 20, Use: 80, Memory: 3, Cuts: ^uint32(0)}, penalties)
				}
			})
		}
	}
}
