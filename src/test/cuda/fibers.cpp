// Runs a block with one fiber a CUDA thread. Each warp runs alone up to its next barrier, and each of its threads
// alone up to the next shuffle, so a read that lacks its barrier comes too early in one of the two orders.
#include <algorithm>
#include <cstdint>

#include "launch.h"
#include "standin.h"

standin::Dimension threadIdx, blockIdx, blockDim, gridDim;

// Saves the registers that the x86-64 calling convention preserves, and resumes another stack. swapcontext would make
// a system call each time, and one SVD switches a million times.
extern "C" __attribute__((visibility("hidden"))) void switchStack(void** save, void* resume);
asm(R"(
    .pushsection .text
    .globl switchStack
    .hidden switchStack
switchStack:
    push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
    mov %rsp, (%rdi)
    mov %rsi, %rsp
    pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
    ret
    .popsection
)");

namespace standin {
namespace {

constexpr int SAVED_REGISTERS = 6;
// Not a power of two, which would put the top of every stack into the same cache set.
constexpr int STACK_WORDS = (64 << 10) / 8 + 40;

// Why a thread has stopped: 0 at its end, the line of a barrier, or minus the line of a shuffle.
using Stop = int;

struct Fiber {
    void* stack;
    Stop stop;
    unsigned shuffles;
};

alignas(16) void* stacks[MAX_THREADS][STACK_WORDS];
Fiber fibers[MAX_THREADS];
double offered[2][MAX_THREADS];
void* scheduler;
const KernelEntry* running;
const char* arguments;
const char* broken;
unsigned lastOfWarp;
int direction;
bool votes, verdict;

void pause(Stop stop) {
    Fiber& self = fibers[threadIdx.x];
    self.stop = stop;
    if (threadIdx.x == lastOfWarp) return switchStack(&self.stack, scheduler);
    threadIdx.x += direction;
    switchStack(&self.stack, fibers[threadIdx.x].stack);
}

void threadBody() {
    running->run(arguments);
    pause(0);
}

void prepare(unsigned thread) {
    void** returnAddress = stacks[thread] + STACK_WORDS - 2;
    *returnAddress = reinterpret_cast<void*>(threadBody);
    fibers[thread] = {returnAddress - SAVED_REGISTERS, 0, 0};
}

bool stoppedTogether(unsigned first, unsigned end) {
    return std::all_of(fibers + first, fibers + end,
                       [&](const Fiber& fiber) { return fiber.stop == fibers[first].stop; });
}

void runWarp(unsigned warp) {
    const unsigned first = warp * WARP, end = std::min(first + WARP, blockDim.x);
    lastOfWarp = direction > 0 ? end - 1 : first;
    do {
        threadIdx.x = direction > 0 ? first : end - 1;
        switchStack(&scheduler, fibers[threadIdx.x].stack);
        if (!stoppedTogether(first, end)) broken = "the threads of a warp part at a shuffle or barrier";
    } while (!broken && fibers[first].stop < 0);
}

}  // namespace

bool barrier(int line, bool vote) {
    votes |= vote;
    pause(line);
    return verdict;
}

double shuffleXor(int line, unsigned mask, double value, unsigned distance) {
    const unsigned self = threadIdx.x, turn = fibers[self].shuffles++ % 2;
    if (mask != ~0u || distance >= WARP || blockDim.x % WARP != 0) broken = "only whole warps can shuffle here";
    offered[turn][self] = value;
    pause(-line);
    return offered[turn][self ^ distance];
}

const char* runBlock(const KernelEntry& kernel, const char* parameters, bool reversed) {
    running = &kernel;
    arguments = parameters;
    direction = reversed ? -1 : 1;
    broken = nullptr;
    for (unsigned thread = 0; thread < blockDim.x; thread++) prepare(thread);
    const unsigned warps = (blockDim.x + WARP - 1) / WARP;
    do {
        votes = false;
        for (unsigned i = 0; i < warps && !broken; i++) runWarp(reversed ? warps - 1 - i : i);
        if (!broken && !stoppedTogether(0, blockDim.x)) broken = "the threads of a block part at a barrier";
        verdict = votes;
        knobs[BARRIERS] += fibers[0].stop != 0;
    } while (!broken && fibers[0].stop != 0);
    return broken;
}

}  // namespace standin
