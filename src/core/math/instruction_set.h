#pragma once

#include <cstdlib>

#if defined(__x86_64__)
#define HACT_HAS_AVX2 1
#else
#define HACT_HAS_AVX2 0
#endif

namespace hact {

// Setting HACT_PORTABLE lets any machine test the portable kernels.
inline bool use_avx2() {
#if HACT_HAS_AVX2
  const char* portable = std::getenv("HACT_PORTABLE");
  if (portable != nullptr && *portable != '\0') return false;
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

}  // namespace hact
