// Replays recorded launches with a real thread for each CUDA thread, for ThreadSanitizer. See `races`.
// Usage: replay RECORDING MODULE...; it prints the name of each kernel that it runs, and skips those of other modules.
#include <dlfcn.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <list>
#include <map>
#include <thread>
#include <vector>

#include "launch.h"

using namespace standin;

Dimension blockDim, gridDim;
thread_local Dimension threadIdx, blockIdx;
thread_local double (*sharedOfBlock)[];

namespace {

// So many blocks run side by side, which shows races between blocks too.
constexpr unsigned BLOCKS = 2;
constexpr auto UNORDERED = std::memory_order_relaxed;

struct Block {
    pthread_barrier_t meeting;
    std::vector<double> memory;
    std::atomic<unsigned> lastYes[2] = {};
    std::atomic<unsigned> arrivals[MAX_THREADS / WARP] = {};
    std::atomic<double> offered[2][MAX_THREADS];

    explicit Block(unsigned sharedBytes) : memory(sharedBytes / sizeof(double) + 1) {
        pthread_barrier_init(&meeting, nullptr, blockDim.x);
    }
    ~Block() { pthread_barrier_destroy(&meeting); }
};

thread_local Block* block;
thread_local unsigned barriers, shuffles;

void run(const KernelEntry& kernel, const char* parameters, unsigned sharedBytes) {
    std::list<Block> blocks;
    std::vector<std::thread> threads;
    for (unsigned index = 0; index < std::min(BLOCKS, gridDim.x); index++) {
        Block* own = &blocks.emplace_back(sharedBytes);
        for (unsigned thread = 0; thread < blockDim.x; thread++) {
            threads.emplace_back([=, &kernel] {
                block = own;
                sharedOfBlock = reinterpret_cast<double(*)[]>(own->memory.data());
                blockIdx.x = index;
                threadIdx.x = thread;
                kernel.run(parameters);
            });
        }
    }
    for (std::thread& thread : threads) thread.join();
}

// Reads the allocations of a launch, and points its parameters at the copies.
std::list<std::vector<char>> relocate(std::istream& in, size_t count, std::vector<uintptr_t>& words) {
    std::list<std::vector<char>> copies;
    const std::vector<uintptr_t> recorded = words;
    for (uintptr_t start, bytes; copies.size() < count && in >> start >> bytes;) {
        char* copy = copies.emplace_back(bytes).data();
        in.ignore().read(copy, bytes);
        for (size_t i = 0; i < words.size(); i++) {
            if (recorded[i] - start < bytes) words[i] = reinterpret_cast<uintptr_t>(copy) + recorded[i] - start;
        }
    }
    return copies;
}

}  // namespace

bool standin::barrier(int, bool vote) {
    std::atomic<unsigned>& lastYes = block->lastYes[++barriers % 2];
    if (vote) lastYes.store(barriers, UNORDERED);
    pthread_barrier_wait(&block->meeting);
    return lastYes.load(UNORDERED) == barriers;
}

// As on a GPU, a shuffle orders no other memory: the sanitizer sees no synchronisation in relaxed atomics or in
// a raw futex.
double standin::shuffleXor(int, unsigned, double value, unsigned distance) {
    std::atomic<double>* offered = block->offered[++shuffles % 2];
    std::atomic<unsigned>& arrivals = block->arrivals[threadIdx.x / WARP];
    offered[threadIdx.x].store(value, UNORDERED);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    if (arrivals.fetch_add(1, UNORDERED) + 1 == shuffles * WARP) syscall(SYS_futex, &arrivals, FUTEX_WAKE_PRIVATE, WARP);
    for (unsigned seen; (seen = arrivals.load(UNORDERED)) < shuffles * WARP;) {
        syscall(SYS_futex, &arrivals, FUTEX_WAIT_PRIVATE, seen, nullptr);
    }
    std::atomic_signal_fence(std::memory_order_seq_cst);
    return offered[threadIdx.x ^ distance].load(UNORDERED);
}

int main(int count, char** arguments) {
    for (int i = 2; i < count; i++) {
        if (!dlopen(arguments[i], RTLD_NOW | RTLD_GLOBAL)) return std::cerr << dlerror() << '\n', 2;
    }
    std::ifstream in(arguments[1], std::ios::binary);
    std::string name;
    for (size_t sharedBytes, length, allocations;
         in >> name >> gridDim.x >> blockDim.x >> sharedBytes >> length >> allocations;) {
        std::vector<uintptr_t> words(length);
        char* parameters = reinterpret_cast<char*>(words.data());
        in.ignore().read(parameters, length * sizeof(uintptr_t));
        const auto memory = relocate(in, allocations, words);
        if (const void* kernel = dlsym(RTLD_DEFAULT, (name + "_entry").c_str())) {
            std::cout << name << std::endl;
            run(*static_cast<const KernelEntry*>(kernel), parameters, sharedBytes);
        }
    }
    return in.eof() ? 0 : 2;
}
