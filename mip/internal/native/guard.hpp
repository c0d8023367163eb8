// Distributions build CLP and CBC with their assertions on, and numerical trouble can trip one.
// That would end the process and lose the run. With glibc, a failed assertion inside guarded()
// returns from there instead; any other still aborts.
#ifndef FLEETBOUND_GUARD_HPP
#define FLEETBOUND_GUARD_HPP

#include <csetjmp>
#include <cstdio>
#include <cstdlib>

inline std::jmp_buf *&guardedCall() {
  static thread_local std::jmp_buf *call = nullptr;
  return call;
}

#ifdef __GLIBC__
constexpr bool kAssertionsAreCaught = true;

// The shared libraries call this in place of glibc's own.
extern "C" __attribute__((weak, noreturn)) void __assert_fail(const char *assertion, const char *file,
                                                              unsigned int line, const char *) noexcept {
  if (guardedCall() != nullptr) std::longjmp(*guardedCall(), 1);
  std::fprintf(stderr, "%s:%u: assertion `%s' failed\n", file, line, assertion);
  std::abort();
}
#else
constexpr bool kAssertionsAreCaught = false;
#endif

// guarded returns what work does, or broken if it throws or an assertion fails. No destructor runs
// after a failed assertion, so what work had allocated is lost.
template <class Work>
int guarded(int broken, Work work) {
  struct Armed {
    std::jmp_buf call;
    std::jmp_buf *const outer = guardedCall();
    ~Armed() { guardedCall() = outer; }
  } armed;
  if (setjmp(armed.call) != 0) return broken;
  guardedCall() = &armed.call;
  try {
    return work();
  } catch (...) {
    return broken;
  }
}

#endif
