// What the C++ that ptx.py writes is made of. Every register holds 64 bits.
#pragma once

#include <algorithm>
#include <cstdint>

using u8 = uint8_t;
using s8 = int8_t;
using u16 = uint16_t;
using s16 = int16_t;
using u32 = uint32_t;
using s32 = int32_t;
using u64 = uint64_t;
using s64 = int64_t;
using f32 = float;
using f64 = double;
using pred = bool;

template <class T>
inline T as(u64 word) { return T(word); }

template <>
inline f64 as<f64>(u64 word) { return __builtin_bit_cast(f64, word); }

template <>
inline f32 as<f32>(u64 word) { return __builtin_bit_cast(f32, u32(word)); }

template <class T>
inline u64 bits(T value) { return u64(value); }

template <>
inline u64 bits(f64 value) { return __builtin_bit_cast(u64, value); }

template <>
inline u64 bits(f32 value) { return __builtin_bit_cast(u32, value); }

// A GPU faults on an address that is not a multiple of the size.
template <class T>
inline T& cell(u64 address) {
    if (address % sizeof(T) != 0) __builtin_trap();
    return *reinterpret_cast<T*>(address);
}

// As inexact as the PTX manual allows: one ulp for rsqrt.approx, and the upper word alone for rcp.approx.ftz.
inline f64 roughRsqrt(f64 x) {
    const f64 exact = 1 / sqrt(x);
    return x == 1 || !std::isnormal(exact) ? exact : as<f64>(bits(exact) + bits(x) / 8 % 3 - 1);
}

inline f64 upperWord(f64 x) { return as<f64>(bits(x) & ~u64(UINT32_MAX)); }

inline u64 field(u64 word, u32 first, u32 length) { return word >> first & ((u64(1) << length) - 1); }
