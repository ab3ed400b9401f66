// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) and the transforms that RandomStream.java defines.
#include "common.cuh"

// In the order of the Java enum of the same name.
enum Distribution { NORMAL, UNIFORM };

struct Stream {
    unsigned long long key, id;
};

struct Words {
    unsigned w0, w1, w2, w3;
};

struct Pair {
    double first, second;
};

DEVICE Words philox(Stream stream, Index trial, Index block) {
    Words c = {(unsigned)block, (unsigned)(block >> 32) | (unsigned)stream.id << 24, (unsigned)trial,
               (unsigned)(trial >> 32)};
    unsigned k0 = (unsigned)stream.key, k1 = (unsigned)(stream.key >> 32);
    for (int round = 0; round < 10; round++) {
        const unsigned long long p0 = 0xD2511F53ULL * c.w0, p1 = 0xCD9E8D57ULL * c.w2;
        c = {(unsigned)(p1 >> 32) ^ c.w1 ^ k0, (unsigned)p1, (unsigned)(p0 >> 32) ^ c.w3 ^ k1, (unsigned)p0};
        k0 += 0x9E3779B9u;
        k1 += 0xBB67AE85u;
    }
    return c;
}

DEVICE double uniform(unsigned word) { return (word + 0.5) * 0x1p-32; }

// Box-Muller, with 40 bits for the radius and 24 for the angle.
DEVICE Pair normals(unsigned high, unsigned low) {
    const double radius = sqrt(-2 * log((high * 256.0 + (low >> 24) + 0.5) * 0x1p-40));
    double sine, cosine;
    sincospi(((low & 0xFFFFFF) + 0.5) * 0x1p-23, &sine, &cosine);
    return {radius * cosine, radius * sine};
}

DEVICE double normal(Stream stream, Index trial, Index number) {
    const Words w = philox(stream, trial, number / 4);
    const Pair pair = number & 2 ? normals(w.w2, w.w3) : normals(w.w0, w.w1);
    return number & 1 ? pair.second : pair.first;
}

// Marsaglia and Tsang (2000).
DEVICE double chiSquare(Stream stream, Index trial, Index number, Index degrees) {
    const int attempts = 64;
    const double d = degrees / 2.0 - 1.0 / 3, c = 1 / sqrt(9 * d);
    for (int attempt = 0; attempt < attempts; attempt++) {
        const Words w = philox(stream, trial, (1LL << 55) + number * attempts + attempt);
        const double z = normals(w.w0, w.w1).first, square = z * z;
        if (degrees == 1) return square;
        const double root = 1 + c * z, v = root * root * root, u = uniform(w.w2);
        if (v > 0 && (u < 1 - 0.0331 * square * square || log(u) < square / 2 + d * (1 - v + log(v)))) return 2 * d * v;
    }
    return notANumber();
}

// One thread a Philox block, which gives four numbers. `count` is the number of blocks of all items.
KERNEL draw(Index distribution, Stream stream, const double* trials, Index firstBlock, double* out, Index size,
            Index count) {
    const Index blocks = (size + 3) / 4;
    FOR_GRID(i, count) {
        const Index item = i / blocks, block = i - item * blocks, left = size - 4 * block;
        const Words w = philox(stream, (Index)trials[item], firstBlock + block);
        const Pair low = distribution == NORMAL ? normals(w.w0, w.w1) : Pair{uniform(w.w0), uniform(w.w1)};
        const Pair high = distribution == NORMAL ? normals(w.w2, w.w3) : Pair{uniform(w.w2), uniform(w.w3)};
        double* target = out + item * size + 4 * block;
        target[0] = low.first;
        if (left > 1) target[1] = low.second;
        if (left > 2) target[2] = high.first;
        if (left > 3) target[3] = high.second;
    }
}

KERNEL bartlett(Stream stream, const double* trials, Index degrees, double* out, Index rows, Index columns,
                Index count) {
    FOR_GRID(flat, count) {
        const Entry entry = locate(flat, rows, columns);
        const Index trial = (Index)trials[entry.item], i = entry.row, j = entry.column;
        const Index inEarlierRows = i * (2 * columns - i - 1) / 2;
        out[flat] = j < i    ? 0
                    : j == i ? sqrt(chiSquare(stream, trial, i, degrees - i))
                             : normal(stream, trial, inEarlierRows + j - i - 1);
    }
}
