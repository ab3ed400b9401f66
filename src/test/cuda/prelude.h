// Lets g++ compile a .cu file: the part of CUDA C++ that the kernels use.
#pragma once

#include <cmath>
#include <cstring>
#include <tuple>

#include "launch.h"

#define __global__
#define __device__
#define __forceinline__ inline
#define __launch_bounds__(threads, blocks)
#define __syncthreads() standin::barrier(__LINE__, false)
#define __syncthreads_or(vote) standin::barrier(__LINE__, vote)
#define __shfl_xor_sync(mask, value, distance) standin::shuffleXor(__LINE__, mask, value, distance)

// Real threads run several blocks at a time, each with its own shared memory.
#ifdef __SANITIZE_THREAD__
#define __shared__ thread_local
#define shared (*sharedOfBlock)
#else
#define __shared__
#endif

using std::isfinite;
using std::isnan;

inline double __longlong_as_double(long long bits) { return __builtin_bit_cast(double, bits); }

inline long long __double_as_longlong(double value) { return __builtin_bit_cast(long long, value); }

inline double rsqrt(double x) { return 1 / sqrt(x); }

inline void sincospi(double x, double* sine, double* cosine) { sincos(M_PI * x, sine, cosine); }

namespace standin {

template <class T>
T nextParameter(const char*& cursor) {
    static_assert(sizeof(T) % 8 == 0, "the host packs parameters as 8-byte words");
    T value;
    memcpy(&value, cursor, sizeof value);
    cursor += sizeof value;
    return value;
}

template <auto kernel, class... Parameters>
constexpr KernelEntry entryOf(void (*)(Parameters...), unsigned maxThreads) {
    // Braces evaluate from left to right.
    const auto run = [](const char* cursor) {
        std::apply(kernel, std::tuple<Parameters...>{nextParameter<Parameters>(cursor)...});
    };
    return {run, (sizeof(Parameters) + ...), maxThreads};
}

}  // namespace standin

#define STANDIN_EXPORT(kernel, maxThreads) \
    extern "C" const standin::KernelEntry kernel##_entry = standin::entryOf<kernel>(kernel, maxThreads);
