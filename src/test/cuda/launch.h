// What the driver, its thread scheduler and a kernel compiled for the host know of each other.
#pragma once

namespace standin {

constexpr unsigned WARP = 32, MAX_THREADS = 1024, MAX_SHARED_BYTES = 228 << 10;

struct Dimension {
    unsigned x;
};

// Exported by a compiled module as <kernel>_entry.
struct KernelEntry {
    void (*run)(const char* parameters);
    unsigned long parameterBytes;
    unsigned maxThreads;
};

// The most shared memory that a block of this compute capability can opt in to.
int sharedLimit();

// Runs the threads of block `blockIdx` to their end. Returns the rule that they broke, if any.
const char* runBlock(const KernelEntry& kernel, const char* parameters, bool reversed);

// For kernels. All threads of a block, or of a warp, must make the same call from the same line.
bool barrier(int line, bool vote);
double shuffleXor(int line, unsigned mask, double value, unsigned distance);

// For kernels that come from PTX, which count what they do.
extern long flops;
void touch(unsigned long address, unsigned bytes, bool write);

}  // namespace standin

extern standin::Dimension blockDim, gridDim;
#ifdef __SANITIZE_THREAD__
extern thread_local standin::Dimension threadIdx, blockIdx;
extern thread_local double (*sharedOfBlock)[];
#else
extern standin::Dimension threadIdx, blockIdx;
extern double shared[];
#endif
