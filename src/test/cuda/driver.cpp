// Stands in for libcuda: devices, contexts and memory.
#include <cstdio>
#include <cstring>
#include <map>

#include "launch.h"
#include "state.h"

using namespace standin;

namespace {

constexpr int OUT_OF_MEMORY = 2, NO_DEVICE = 100;
constexpr int CLOCK = 13, PROCESSORS = 16, MAJOR = 75, MINOR = 76, DOUBLE_RATIO = 87, SHARED_OPT_IN = 97;

bool started;

struct Page {
    void* handle;
    size_t bytes;
};
std::map<const void*, Page> hostPages;

void requireOrdinal(int device) {
    require(started, "cuInit comes first");
    require(device >= 0 && device < knobs[DEVICES] && device < MAX_DEVICES, "there is no such device");
}

}  // namespace

bool standin::isPinned(const void* pointer, size_t bytes) {
    auto found = hostPages.upper_bound(pointer);
    if (found == hostPages.begin()) return false;
    --found;
    return static_cast<const char*>(pointer) + bytes <= static_cast<const char*>(found->first) + found->second.bytes;
}

API cuDriverGetVersion(int* version) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] { return *version = knobs[DRIVER_VERSION], 0; });
}

API cuInit(unsigned flags) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        require(flags == 0, "the flags must be 0");
        started = true;
        return knobs[DEVICES] == 0 ? NO_DEVICE : 0;
    });
}

API cuDeviceGetCount(int* count) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        requireOrdinal(0);
        *count = knobs[DEVICES];
        return 0;
    });
}

API cuDeviceGet(int* device, int ordinal) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        requireOrdinal(ordinal);
        *device = ordinal;
        return 0;
    });
}

API cuDeviceGetName(char* name, int length, int device) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        requireOrdinal(device);
        snprintf(name, length, "Host stand-in, not a GPU");
        return 0;
    });
}

API cuDeviceGetAttribute(int* value, int attribute, int device) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        requireOrdinal(device);
        const int capability = knobs[CAPABILITY];
        // Capabilities x.0 up to 10.0 are those of cards for computing, and get the figures of an A100; others a T4's.
        const bool computing = capability % 10 == 0 && capability <= 100;
        const std::map<int, int> values = {{MAJOR, capability / 10},           {MINOR, capability % 10},
                                           {SHARED_OPT_IN, sharedLimit()},     {DOUBLE_RATIO, computing ? 2 : 32},
                                           {PROCESSORS, computing ? 108 : 40}, {CLOCK, computing ? 1410000 : 1590000}};
        require(values.count(attribute), "the attribute is not modelled");
        *value = values.at(attribute);
        return 0;
    });
}

API cuDevicePrimaryCtxRetain(int** context, int device) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        requireOrdinal(device);
        retained[device]++;
        knobs[LIVE_RESOURCES]++;
        *context = &retained[device];
        return 0;
    });
}

API cuDevicePrimaryCtxRelease_v2(int device) {
    return releasingCall(__func__, DRIVER, Needs::NOTHING, [&] {
        require(device >= 0 && device < MAX_DEVICES && retained[device] > 0, "the context is not retained");
        knobs[LIVE_RESOURCES]--;
        require(--retained[device] > 0 || !holdsResources(device), "memory or handles have leaked");
        return 0;
    });
}

API cuCtxSetCurrent(int* context) {
    return call(__func__, DRIVER, Needs::NOTHING, [&] {
        require(context >= retained && context < retained + MAX_DEVICES && *context > 0, "the context is not live");
        currentDevice = context - retained;
        return 0;
    });
}

API cuCtxSynchronize() {
    return call(__func__, DRIVER, Needs::CONTEXT, [] { return finishStreams(), 0; });
}

API cuMemGetInfo_v2(size_t* available, size_t* total) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        *total = knobs[MEMORY];
        *available = usedBytes() < knobs[MEMORY] ? knobs[MEMORY] - usedBytes() : 0;
        return 0;
    });
}

API cuMemAlloc_v2(void** pointer, size_t bytes) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        require(bytes > 0, "the size must not be 0");
        if (strikes(FAIL_ALLOCATION) || int64_t(bytes) > knobs[MEMORY] - knobs[HIDDEN_MEMORY] - usedBytes()) {
            knobs[REFUSED_ALLOCATIONS]++;
            return OUT_OF_MEMORY;
        }
        knobs[ALLOCATIONS]++;
        *pointer = allocateDevice(bytes);
        return 0;
    });
}

API cuMemFree_v2(void* pointer) {
    return releasingCall(__func__, DRIVER, Needs::CONTEXT, [&] { return freeDevice(pointer), 0; });
}

API cuMemAllocHost_v2(void** pointer, size_t bytes) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        *pointer = operator new(bytes);
        poison(*pointer, bytes);
        hostPages[*pointer] = {createHandle("page"), bytes};
        return 0;
    });
}

API cuMemFreeHost(void* pointer) {
    return releasingCall(__func__, DRIVER, Needs::CONTEXT, [&] {
        destroyHandle(hostPages[pointer].handle, "page");
        hostPages.erase(pointer);
        operator delete(pointer);
        return 0;
    });
}

API cuMemcpyHtoD_v2(void* device, const void* host, size_t bytes) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireDevice(device, bytes);
        requireHost(host);
        memcpy(device, host, bytes);
        knobs[BYTES_UP] += bytes;
        return 0;
    });
}

API cuMemcpyDtoH_v2(void* host, const void* device, size_t bytes) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireDevice(device, bytes);
        requireHost(host);
        memcpy(host, device, bytes);
        knobs[BYTES_DOWN] += bytes;
        return 0;
    });
}
