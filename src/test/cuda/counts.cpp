// What a launch or a library call costs.
//
// FLOPS: a sum or product counts 1, a fused pair 2, and a division or root 16, as it takes about eight fused pairs.
// BARRIERS: one each time a block meets at one.
// ACCESSED_BYTES: every load from global memory and every store to it.
// GLOBAL_BYTES: the 32-byte sectors that a launch reads before it has written them, and those that it writes, once each.
//     That is its traffic if the caches lose nothing during a launch and keep nothing for the next.
//
// Kernels count only when they come from PTX. A library call counts by its textbook formula, with each operand once.
#include <bitset>
#include <unordered_map>

#include "launch.h"
#include "state.h"

namespace standin {
namespace {

constexpr unsigned SECTOR = 32, SECTORS_A_PAGE = 1024;

struct Page {
    std::bitset<SECTORS_A_PAGE> read, written;
};

std::unordered_map<unsigned long, Page> pages;

}  // namespace

long flops;

void touch(unsigned long address, unsigned bytes, bool write) {
    if (!knobs[COUNTING] || address - reinterpret_cast<unsigned long>(shared) < MAX_SHARED_BYTES) return;
    knobs[ACCESSED_BYTES] += bytes;
    Page& page = pages[address / SECTOR / SECTORS_A_PAGE];
    const unsigned sector = address / SECTOR % SECTORS_A_PAGE;
    if (!page.written[sector]) (write ? page.written : page.read).set(sector);
}

void settleCounts() {
    for (const auto& [number, page] : pages) knobs[GLOBAL_BYTES] += SECTOR * (page.read.count() + page.written.count());
    pages.clear();
    knobs[FLOPS] += flops;
    flops = 0;
}

void charge(double operations, double numbers) {
    knobs[FLOPS] += operations;
    knobs[GLOBAL_BYTES] += numbers * sizeof(double);
    knobs[ACCESSED_BYTES] += numbers * sizeof(double);
}

}  // namespace standin
