// The driver's own bookkeeping.
#pragma once

#include "standin.h"

namespace standin {

constexpr int MAX_DEVICES = 8;
constexpr Codes DRIVER = {1 /* INVALID_VALUE */, 999 /* UNKNOWN */};

// How often each device's primary context is retained, and the device whose context is current, or -1.
extern int retained[MAX_DEVICES];
extern thread_local int currentDevice;

void* allocateDevice(size_t bytes);
void freeDevice(void* pointer);
int64_t usedBytes();

// If the word points into an allocation, that must be on the current device and have its margins intact.
void checkAllocationAt(const void* word);

// The allocation that holds this address; it has no start if there is none.
struct Extent {
    const char* start;
    size_t bytes;
};
Extent extentAt(const void* word);

// The number of the last call that used an allocation.
int64_t lastUseOf(const void* pointer);

bool isPinned(const void* pointer, size_t bytes);

// Does the copies that streams have put off.
void finishStreams();

// Adds up what the threads of a launch have done.
void settleCounts();

// Whether the device still has memory or handles.
bool holdsResources(int device);

}  // namespace standin
