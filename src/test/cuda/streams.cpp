// Stands in for libcuda: streams that copy, and events. The default stream runs at once. Any other puts its copies off
// until something waits for them, so a missing wait reads stale memory.
#include <algorithm>
#include <cstring>
#include <deque>
#include <map>

#include "state.h"

using namespace standin;

namespace {

constexpr unsigned NON_BLOCKING = 1;

// Calls are known by their numbers.
struct Copy {
    int64_t call;
    void* device;
    const void* host;
    size_t bytes;
};

struct Stream {
    std::deque<Copy> pending;
    int64_t behind;  // the last call on the default stream that this one has waited for
};

struct Event {
    void* stream;
    int64_t call;
};

std::map<void*, Stream> streams;
std::map<void*, Event> events;

void finish(Stream& stream, int64_t lastCall) {
    for (; !stream.pending.empty() && stream.pending.front().call <= lastCall; stream.pending.pop_front()) {
        const Copy& copy = stream.pending.front();
        require(extentAt(copy.device).start && isPinned(copy.host, copy.bytes), "memory was freed under a copy");
        memcpy(copy.device, copy.host, copy.bytes);
    }
}

const Event& awaited(void* handle) {
    requireHandle(handle, "event");
    const Event& event = events[handle];
    if (streams.count(event.stream)) finish(streams[event.stream], event.call);
    return event;
}

}  // namespace

void standin::finishStreams() {
    for (auto& [handle, stream] : streams) {
        finish(stream, knobs[CALLS]);
        stream.behind = knobs[CALLS];
    }
}

API cuStreamCreate(void** stream, unsigned flags) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        require(flags == NON_BLOCKING, "a blocking stream cannot overlap with the default one");
        *stream = createHandle("stream");
        streams[*stream] = {};
        return 0;
    });
}

API cuStreamDestroy_v2(void* stream) {
    return releasingCall(__func__, DRIVER, Needs::CONTEXT, [&] {
        destroyHandle(stream, "stream");
        streams.erase(stream);
        return 0;
    });
}

API cuEventCreate(void** event, unsigned) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] { return *event = createHandle("event"), 0; });
}

API cuEventDestroy_v2(void* event) {
    return releasingCall(__func__, DRIVER, Needs::CONTEXT, [&] {
        destroyHandle(event, "event");
        events.erase(event);
        return 0;
    });
}

API cuEventRecord(void* event, void* stream) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireHandle(event, "event");
        if (stream) requireHandle(stream, "stream");
        events[event] = {stream, knobs[CALLS]};
        return 0;
    });
}

API cuEventSynchronize(void* event) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] { return awaited(event), 0; });
}

API cuStreamWaitEvent(void* stream, void* handle, unsigned flags) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        require(flags == 0, "the flags must be 0");
        const Event& event = awaited(handle);
        if (stream) requireHandle(stream, "stream");
        if (stream && !event.stream) streams[stream].behind = std::max(streams[stream].behind, event.call);
        return 0;
    });
}

API cuMemcpyHtoDAsync_v2(void* device, const void* host, size_t bytes, void* stream) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireHandle(stream, "stream");
        require(isPinned(host, bytes), "only pinned memory is copied asynchronously");
        require(lastUseOf(device) <= streams[stream].behind, "the default stream may still be using this memory");
        requireDevice(device, bytes);
        streams[stream].pending.push_back({knobs[CALLS], device, host, bytes});
        knobs[BYTES_UP] += bytes;
        return 0;
    });
}
