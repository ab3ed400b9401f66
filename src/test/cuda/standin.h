// What the stand-ins for NVIDIA's libraries share. They run on the host, one call at a time, and refuse whatever the
// real libraries forbid. They show nothing about speed, true concurrency or NVIDIA's rounding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#define API extern "C" int

namespace standin {

// What tests can set and read, in the order of StandIn.java. A setting starts from the variable STANDIN_<name>.
enum Knob {
    DEVICES,
    CAPABILITY,        // 80 for 8.0; it also decides the shared memory
    DRIVER_VERSION,
    REVERSED,          // 1 runs blocks and threads from last to first
    MEMORY,            // the bytes of each device
    HIDDEN_MEMORY,     // of those, the bytes that seem free but cannot be had
    FAIL_CALL,         // n fails the nth call from now, releases aside
    FAIL_LAUNCH,       // n fails the nth launch from now
    FAIL_ALLOCATION,   // n fails the nth cuMemAlloc from now
    UNCONVERGED_ITEM,  // n makes item n - 1 of each batched iteration, and every single one, fail to converge
    SKEWED_ITEM,       // n makes gesvdjBatched leave a zero vector in item n - 1, and report success
    MISSING_BUILTINS,  // 1 makes NVRTC fail as it does without libnvrtc-builtins
    PLANTED_FAULT,     // 1 spoils the square roots in the real compiler's PTX
    RECORDING,         // 1 saves each launch, for `races` to replay
    COUNTING,          // 1 counts the bytes of global memory, which is slow
    CALLS,
    COMPILATIONS,
    LAUNCHES,
    ALLOCATIONS,
    REFUSED_ALLOCATIONS,
    BYTES_UP,
    BYTES_DOWN,
    PARAMETER_BYTES,
    FLOPS,             // see counts.cpp for these four
    BARRIERS,
    GLOBAL_BYTES,
    ACCESSED_BYTES,
    DEVICES_LAUNCHED,  // one bit a device
    USED_BYTES,        // of device 0
    LIVE_RESOURCES,
    VIOLATIONS,
    KNOBS
};
extern int64_t knobs[KNOBS];

// A library's codes for a broken rule and for an injected failure.
struct Codes {
    int invalid, failed;
};

enum class Needs { NOTHING, CONTEXT };

// Runs a call under the global lock. A broken rule is printed, counted and returned as `codes.invalid`.
int call(const char* name, Codes codes, Needs needs, const std::function<int()>& body);

// The same for a call that gives something back, which is never made to fail.
int releasingCall(const char* name, Codes codes, Needs needs, const std::function<int()>& body);

void require(bool holds, const char* rule);

// Adds to the trace, which holds the name of each call and kernel, and of the variants of some.
void trace(const std::string& name);

// Counts a library call's operations, and the numbers that it reads and writes.
void charge(double flops, double numbers);

// Counts a knob down, and tells whether its turn has come.
bool strikes(Knob countdown);

// Handles belong to the context that was current when they were made; those of kind "program" to none.
void* createHandle(const char* kind);
void requireHandle(const void* handle, const char* kind);
void destroyHandle(void* handle, const char* kind);

// The range must lie within one allocation of the current device.
void requireDevice(const void* pointer, size_t bytes);
void requireHost(const void* pointer);

// Fills with NaN what a real device would leave undefined.
void poison(void* pointer, size_t bytes);

}  // namespace standin
