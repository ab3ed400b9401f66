// Stands in for libcuda: modules and launches. An image is "<target> <path of a host library>" and a NUL.
#include "launch.h"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <map>

#include "state.h"

using namespace standin;

namespace {

constexpr int LAUNCH_FAILED = 719, MAX_DYNAMIC_SHARED = 8;
constexpr unsigned DEFAULT_SHARED_BYTES = 48 << 10, MAX_PARAMETER_BYTES = 4096, SHARED_MARGIN = 1024;

struct Function {
    const KernelEntry* entry;
    void* module;
    unsigned sharedBytes;
    std::string name;
};

struct Module {
    void* library;
    std::map<std::string, Function> functions;
};

std::map<void*, Module> modules;

// The parameters as one buffer: {1, buffer, 2, &size, 0}.
const char* parametersOf(void** extra, const KernelEntry& entry) {
    const auto tag = [&](int i) { return reinterpret_cast<uintptr_t>(extra[i]); };
    require(extra && tag(0) == 1 && tag(2) == 2 && tag(4) == 0, "the extra list is malformed");
    requireHost(extra[1]);
    require(*static_cast<size_t*>(extra[3]) == entry.parameterBytes, "the kernel takes parameters of another size");
    require(entry.parameterBytes <= MAX_PARAMETER_BYTES, "the parameters exceed 4 KB");
    return static_cast<const char*>(extra[1]);
}

// Any word may be an address, also inside a struct.
void checkAddresses(const char* parameters, size_t bytes) {
    for (size_t offset = 0; offset < bytes; offset += sizeof(void*)) {
        const void* word;
        memcpy(&word, parameters + offset, sizeof word);
        checkAllocationAt(word);
    }
}

// Appends the launch and the memory that it can reach to the file that replay.cpp reads.
void record(const Function& function, const char* parameters, unsigned sharedBytes) {
    const std::string folder = getenv("STANDIN_HOME");
    std::ofstream out(folder + "/launches." + std::to_string(getpid()), std::ios::binary | std::ios::app);
    const size_t words = function.entry->parameterBytes / sizeof(void*);
    std::map<const char*, size_t> reached;
    for (size_t i = 0; i < words; i++) {
        const Extent extent = extentAt(reinterpret_cast<void* const*>(parameters)[i]);
        if (extent.start) reached[extent.start] = extent.bytes;
    }
    out << function.name << ' ' << gridDim.x << ' ' << blockDim.x << ' ' << sharedBytes << ' ' << words << ' '
        << reached.size() << '\n';
    out.write(parameters, function.entry->parameterBytes);
    for (const auto& [start, bytes] : reached) {
        out << reinterpret_cast<uintptr_t>(start) << ' ' << bytes << '\n';
        out.write(start, bytes);
    }
}

void runGrid(const KernelEntry& entry, const char* parameters, unsigned sharedBytes) {
    const char* margin = reinterpret_cast<char*>(shared) + sharedBytes;
    for (unsigned i = 0; i < gridDim.x; i++) {
        blockIdx.x = knobs[REVERSED] ? gridDim.x - 1 - i : i;
        poison(shared, sharedBytes + SHARED_MARGIN);
        const char* broken = runBlock(entry, parameters, knobs[REVERSED]);
        require(!broken, broken);
        require(std::count(margin, margin + SHARED_MARGIN, '\xff') == SHARED_MARGIN,
                "the kernel wrote past its shared memory");
    }
}

}  // namespace

double shared[(MAX_SHARED_BYTES + SHARED_MARGIN) / sizeof(double)];

int standin::sharedLimit() {
    const int64_t sm = knobs[CAPABILITY];
    return (sm < 70 ? 48 : sm < 75 ? 96 : sm < 80 ? 64 : sm == 80 ? 163 : sm < 90 || sm >= 120 ? 99 : 227) << 10;
}

API cuModuleLoadData(void** module, const char* image) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        char kind[8], path[4096];
        int target;
        require(sscanf(image, "%7[a-z]_%d %4095[^\n]", kind, &target, path) == 3, "this is no image");
        require(strcmp(kind, "sm") == 0 ? target == knobs[CAPABILITY] : target <= knobs[CAPABILITY],
                "the image is for another device");
        void* library = dlopen(path, RTLD_NOW);
        require(library, "the image does not load, or lacks its final NUL");
        *module = createHandle("module");
        modules[*module].library = library;
        return 0;
    });
}

API cuModuleUnload(void* module) {
    return releasingCall(__func__, DRIVER, Needs::CONTEXT, [&] {
        destroyHandle(module, "module");
        modules.erase(module);
        return 0;
    });
}

API cuModuleGetFunction(Function** function, void* module, const char* name) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireHandle(module, "module");
        const void* entry = dlsym(modules[module].library, (std::string(name) + "_entry").c_str());
        require(entry, "the module has no such kernel");
        const Function found = {static_cast<const KernelEntry*>(entry), module, DEFAULT_SHARED_BYTES, name};
        *function = &modules[module].functions.emplace(name, found).first->second;
        return 0;
    });
}

API cuFuncSetAttribute(Function* function, int attribute, int value) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireHandle(function->module, "module");
        require(attribute == MAX_DYNAMIC_SHARED, "the attribute is not modelled");
        require(value >= 0 && value <= sharedLimit(), "the device has less shared memory");
        function->sharedBytes = value;
        return 0;
    });
}

API cuLaunchKernel(Function* function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX, unsigned blockY,
                   unsigned blockZ, unsigned sharedBytes, void* stream, void** separateParameters, void** extra) {
    return call(__func__, DRIVER, Needs::CONTEXT, [&] {
        requireHandle(function->module, "module");
        const KernelEntry& entry = *function->entry;
        require(gridY == 1 && gridZ == 1 && blockY == 1 && blockZ == 1 && !stream && !separateParameters,
                "only one axis, the default stream and packed parameters are modelled");
        require(gridX >= 1 && gridX <= INT32_MAX, "the grid is empty or too large");
        require(blockX >= 1 && blockX <= entry.maxThreads, "the block is empty or beyond the kernel's launch bounds");
        require(sharedBytes <= function->sharedBytes, "the kernel has not opted in to that much shared memory");
        const char* parameters = parametersOf(extra, entry);
        if (strikes(FAIL_LAUNCH)) return LAUNCH_FAILED;
        knobs[LAUNCHES]++;
        knobs[PARAMETER_BYTES] += entry.parameterBytes;
        knobs[DEVICES_LAUNCHED] |= 1 << currentDevice;
        gridDim.x = gridX;
        blockDim.x = blockX;
        trace(function->name);
        if (knobs[RECORDING]) record(*function, parameters, sharedBytes);
        runGrid(entry, parameters, sharedBytes);
        settleCounts();
        checkAddresses(parameters, entry.parameterBytes);
        return 0;
    });
}
