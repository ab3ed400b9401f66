// Settings, counters, handles and device memory.
#include "state.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <set>
#include <stdexcept>

namespace standin {
namespace {

int64_t setting(const char* variable, int64_t otherwise) {
    const char* text = getenv(variable);
    return text && *text ? atoll(text) : otherwise;
}

// Poisoned bytes on both sides of an allocation: a stray read gives NaN, and a stray write is found.
constexpr size_t MARGIN = 256;

struct Allocation {
    size_t bytes;
    int device;
    int64_t lastUse;
};

struct Handle {
    std::string kind;
    int device;
};

std::mutex lock;
std::map<const char*, Allocation> allocations;
std::map<const void*, Handle> handles;
int64_t used[MAX_DEVICES];
std::set<std::string> traced;
std::string traceText;

auto allocationAt(const void* pointer) {
    const char* address = static_cast<const char*>(pointer);
    auto found = allocations.upper_bound(address);
    if (found == allocations.begin()) return allocations.end();
    --found;
    return address < found->first + found->second.bytes ? found : allocations.end();
}

bool isPoison(const char* margin) {
    return std::all_of(margin, margin + MARGIN, [](char byte) { return byte == '\xff'; });
}

int run(const char* name, Codes codes, Needs needs, bool mayFail, const std::function<int()>& body) {
    std::lock_guard<std::mutex> guard(lock);
    knobs[CALLS]++;
    trace(name);
    try {
        require(needs == Needs::NOTHING || (currentDevice >= 0 && retained[currentDevice] > 0),
                "no live context is current on this thread");
        return mayFail && strikes(FAIL_CALL) ? codes.failed : body();
    } catch (const std::logic_error& broken) {
        knobs[VIOLATIONS]++;
        fprintf(stderr, "CUDA stand-in: %s: %s\n", name, broken.what());
        return codes.invalid;
    }
}

}  // namespace

int64_t knobs[KNOBS] = {
    setting("STANDIN_DEVICES", 1),
    setting("STANDIN_CAPABILITY", 80),
    setting("STANDIN_DRIVER_VERSION", 12060),
    setting("STANDIN_REVERSED", 0),
    setting("STANDIN_MEMORY", 1LL << 30),
    setting("STANDIN_HIDDEN_MEMORY", 0),
    setting("STANDIN_FAIL_CALL", 0),
    setting("STANDIN_FAIL_LAUNCH", 0),
    setting("STANDIN_FAIL_ALLOCATION", 0),
};
int retained[MAX_DEVICES];
thread_local int currentDevice = -1;

int call(const char* name, Codes codes, Needs needs, const std::function<int()>& body) {
    return run(name, codes, needs, true, body);
}

int releasingCall(const char* name, Codes codes, Needs needs, const std::function<int()>& body) {
    return run(name, codes, needs, false, body);
}

void require(bool holds, const char* rule) {
    if (!holds) throw std::logic_error(rule);
}

void trace(const std::string& name) {
    if (traced.insert(name).second) traceText += name + "\n";
}

bool strikes(Knob countdown) { return knobs[countdown] > 0 && --knobs[countdown] == 0; }

void poison(void* pointer, size_t bytes) { memset(pointer, 0xff, bytes); }

void* createHandle(const char* kind) {
    static uintptr_t serial = 0;
    void* handle = reinterpret_cast<void*>(0x1000 + 16 * ++serial);
    handles[handle] = {kind, strcmp(kind, "program") == 0 ? -1 : currentDevice};
    knobs[LIVE_RESOURCES]++;
    return handle;
}

void requireHandle(const void* handle, const char* kind) {
    const auto found = handles.find(handle);
    require(found != handles.end() && found->second.kind == kind, "the handle is not live, or of another kind");
    require(found->second.device < 0 || found->second.device == currentDevice, "the handle is of another context");
}

void destroyHandle(void* handle, const char* kind) {
    requireHandle(handle, kind);
    handles.erase(handle);
    knobs[LIVE_RESOURCES]--;
}

void* allocateDevice(size_t bytes) {
    char* block = static_cast<char*>(malloc(bytes + 2 * MARGIN));
    require(block, "the host is out of memory");
    poison(block, bytes + 2 * MARGIN);
    allocations[block + MARGIN] = {bytes, currentDevice, 0};
    used[currentDevice] += bytes;
    knobs[USED_BYTES] = used[0];
    knobs[LIVE_RESOURCES]++;
    return block + MARGIN;
}

void freeDevice(void* pointer) {
    const auto found = allocations.find(static_cast<char*>(pointer));
    require(found != allocations.end(), "the pointer is not the start of a live allocation");
    checkAllocationAt(pointer);
    used[currentDevice] -= found->second.bytes;
    knobs[USED_BYTES] = used[0];
    allocations.erase(found);
    knobs[LIVE_RESOURCES]--;
    free(static_cast<char*>(pointer) - MARGIN);
}

int64_t usedBytes() { return used[currentDevice]; }

void checkAllocationAt(const void* word) {
    const auto found = allocationAt(word);
    if (found == allocations.end()) return;
    require(found->second.device == currentDevice, "the memory is on another device");
    found->second.lastUse = knobs[CALLS];
    require(isPoison(found->first - MARGIN) && isPoison(found->first + found->second.bytes),
            "something wrote outside an allocation");
}

void requireDevice(const void* pointer, size_t bytes) {
    const auto found = allocationAt(pointer);
    require(found != allocations.end(), "a device pointer is needed");
    require(found->second.device == currentDevice, "the memory is on another device");
    found->second.lastUse = knobs[CALLS];
    require(static_cast<const char*>(pointer) + bytes <= found->first + found->second.bytes,
            "the range runs past its allocation");
}

Extent extentAt(const void* word) {
    const auto found = allocationAt(word);
    return found == allocations.end() ? Extent{} : Extent{found->first, found->second.bytes};
}

int64_t lastUseOf(const void* pointer) {
    const auto found = allocationAt(pointer);
    return found == allocations.end() ? 0 : found->second.lastUse;
}

void requireHost(const void* pointer) {
    require(pointer && allocationAt(pointer) == allocations.end(), "a host pointer is needed");
}

bool holdsResources(int device) {
    const auto onDevice = [&](const auto& entry) { return entry.second.device == device; };
    return used[device] > 0 || std::any_of(handles.begin(), handles.end(), onDevice);
}

// The native methods of StandIn.java, typed so that they need no JDK headers.
extern "C" int64_t Java_org_rankfit_internal_cuda_StandIn_read(void*, void*, int32_t knob) {
    std::lock_guard<std::mutex> guard(lock);
    return knobs[knob];
}

extern "C" void Java_org_rankfit_internal_cuda_StandIn_write(void*, void*, int32_t knob, int64_t value) {
    std::lock_guard<std::mutex> guard(lock);
    knobs[knob] = value;
}

// The trace's character at this place. Reading its end, a 0, begins a new trace.
extern "C" int32_t Java_org_rankfit_internal_cuda_StandIn_traceAt(void*, void*, int32_t place) {
    std::lock_guard<std::mutex> guard(lock);
    if (size_t(place) < traceText.size()) return traceText[place];
    traced.clear();
    traceText.clear();
    return 0;
}

}  // namespace standin
