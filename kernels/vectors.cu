// Eigenvectors from a tridiagonal form, and projections on them. One block a matrix. Entry i of vector j is
// z[i * stride + j], so that the threads, which mostly take a vector each, read adjacent numbers.
#include "tridiagonal.cuh"

// Turns an eigenvector of T into one of G.
DEVICE void reflect(const Form& form, double* z, int stride) {
    for (int k = 2; k < form.n; k++) {
        const double* v = form.row(k);
        double overlap = 0;
        for (int i = 0; i < k; i++) overlap += v[i] * z[i * stride];
        overlap *= form.weights()[k];
        for (int i = 0; i < k; i++) z[i * stride] -= overlap * v[i];
    }
}

DEVICE double dot(const double* x, const double* y, int n, int stride) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += x[i * stride] * y[i * stride];
    return sum;
}

// Returns the length that z had.
DEVICE double normalise(double* z, int n, int stride) {
    const double length = sqrt(dot(z, z, n, stride)), factor = 1 / length;
    for (int i = 0; i < n; i++) z[i * stride] *= factor;
    return length;
}

// The unit eigenvector of T for this eigenvalue, by a twisted factorisation (Parlett and Dhillon, 1997). The pivots
// from above and from below meet at the row where the vector is largest. Returns the norm of its residual.
DEVICE double twist(const Form& form, double eigenvalue, double* z, int stride) {
    const int n = form.n;
    const double *diagonal = form.diagonal(), *beside = form.beside();
    const auto fromBelow = [&](int i, double next) {
        return pivot(diagonal[i] - eigenvalue, i + 1 < n ? beside[i + 1] : 0, next);
    };
    double running = 1, residual = infinity();
    for (int i = 0; i < n; i++) z[i * stride] = running = pivot(diagonal[i] - eigenvalue, beside[i], running);
    int meeting = 0;
    for (int i = n - 1; i >= 0; i--) {
        running = fromBelow(i, running);
        const double mismatch = fabs(z[i * stride] + running - (diagonal[i] - eigenvalue));
        if (mismatch < residual) residual = mismatch, meeting = i;
    }
    for (int i = n - 1; i > meeting; i--) z[i * stride] = running = fromBelow(i, running);
    z[meeting * stride] = 1;
    for (int i = meeting - 1; i >= 0; i--) z[i * stride] = -beside[i + 1] * z[(i + 1) * stride] / z[i * stride];
    for (int i = meeting + 1; i < n; i++) z[i * stride] = -beside[i] * z[(i - 1) * stride] / z[i * stride];
    return residual / normalise(z, n, stride);
}

// Returns false if a vector is inexact, or if two are so alike that their eigenvalues must be equal to rounding.
DEVICE bool findVectors(const Form& form, int count, double* z, int stride) {
    const int n = form.n;
    bool failed = false;
    FOR_BLOCK(j, count) failed |= !(twist(form, form.eigenvalues()[j], z + j, stride) <= 0x1p-43 * form.eigenvalues()[0]);
    // Gram-Schmidt removes the small overlaps of vectors whose eigenvalues are close.
    for (int done = 0; done + 1 < count; done++) {
        __syncthreads();
        FOR_BLOCK(j, count) {
            if (j <= done) continue;
            const double overlap = dot(z + done, z + j, n, stride);
            for (int i = 0; i < n; i++) z[i * stride + j] -= overlap * z[i * stride + done];
            if (j == done + 1) failed |= !(normalise(z + j, n, stride) > 0.5);
        }
    }
    if (__syncthreads_or(failed)) return false;
    FOR_BLOCK(j, count) reflect(form, z + j, stride);
    __syncthreads();
    return true;
}

// The count of the block's item, from 0 to `most`.
DEVICE int countOf(const View& counts, Index most) {
    const double count = at(counts, {blockIdx.x, 0, 0});
    return count > 0 ? (int)smaller(count, most) : 0;
}

// Writes each item's first vectors as columns of an n x size matrix, with zeros after them if `padded`, or else asks for
// a true SVD. If `inShared`, it needs room there for the form and that matrix.
KERNEL leading_vectors(double* forms, Index order, View counts, int* needsSvd, double* out, Index size, Index padded,
                       Index inShared) {
    const Form stored = formOfBlock(forms, order);
    const int n = stored.n, stride = (int)size, count = countOf(counts, size), written = padded ? stride : count;
    double* vectors = out + blockIdx.x * order * size;
    if (isnan(stored.scale())) {
        FOR_BLOCK(k, n * stride) vectors[k] = notANumber();
        return;
    }
    if (__syncthreads_or(needsSvd[blockIdx.x])) return;
    const Form form = inShared ? Form{shared, n} : stored;
    double* z = inShared ? shared + form.size() : vectors;
    if (inShared && count > 0) copyTogether(stored.data, form.data, form.size());
    if (count > stored.known() || !findVectors(form, count, z, stride)) {
        if (threadIdx.x == 0) needsSvd[blockIdx.x] = 1;
        return;
    }
    FOR_BLOCK(k, n * written) {
        const int place = k / written * stride + k % written;
        vectors[place] = k % written < count ? z[place] : 0;
    }
}

// out = a V V^T, where V is the first columns of an n x size matrix. Shared memory holds a panel of a and of a V, and
// then, if `inShared`, n rows of size + 1 numbers for V.
KERNEL project(View a, Index rows, Index order, const double* vectors, Index size, View counts, View out,
               Index inShared) {
    const int n = (int)order, count = countOf(counts, size), stride = inShared ? count | 1 : (int)size;
    const double failure = 0 * at(counts, {blockIdx.x, 0, 0});
    double *panel = shared, *scores = panel + PANEL * n, *staged = scores + PANEL * size;
    const double* v = vectors + blockIdx.x * order * size;
    if (inShared) {
        FOR_BLOCK(k, n * count) staged[k / count * stride + k % count] = v[k / count * size + k % count];
        v = staged;
    }
    for (int first = 0; first < rows; first += PANEL) {
        const int height = rows - first < PANEL ? (int)rows - first : PANEL;
        forEntries(a, height, n, [&](int i, int j) { panel[i * n + j] = at(a, {blockIdx.x, first + i, j}); });
        __syncthreads();
        FOR_BLOCK(k, height * count) {
            double sum = 0;
            for (int j = 0; j < n; j++) sum += panel[k / count * n + j] * v[j * stride + k % count];
            scores[k] = sum;
        }
        __syncthreads();
        FOR_BLOCK(k, height * n) {
            at(out, {blockIdx.x, first + k / n, k % n}) = failure + dot(scores + k / n * count, v + k % n * stride, count, 1);
        }
    }
}

// The rotations of one QL step, which one thread finds and all apply.
struct Sweep {
    double *cosines, *sines;
    int* range;  // the first and last row; both are n at the end
};

// An implicit QL step with Wilkinson's shift, on the first unreduced block. Entry i of `next` joins i and i + 1.
DEVICE void planSweep(double* diagonal, double* next, int n, const Sweep& sweep) {
    const auto isSplit = [&](int i) {
        return i == n - 1 || fabs(next[i]) <= 0x1p-53 * (fabs(diagonal[i]) + fabs(diagonal[i + 1])) + 0x1p-100;
    };
    int first = sweep.range[0];
    while (first < n && isSplit(first)) first++;
    int last = first;
    while (last < n && !isSplit(last)) last++;
    sweep.range[0] = first, sweep.range[1] = last;
    if (first == n) return;

    const double ratio = (diagonal[first + 1] - diagonal[first]) / (2 * next[first]);
    const double shift = diagonal[first] - next[first] / (ratio + copysign(sqrt(ratio * ratio + 1), ratio));
    double along = diagonal[last] - shift, cosine = 1, sine = 1, moved = 0;
    for (int i = last - 1; i >= first; i--) {
        const double bulge = sine * next[i], kept = cosine * next[i], square = bulge * bulge + along * along;
        const bool vanishes = square < 0x1p-900;
        const double inverse = vanishes ? 0 : rsqrt(square);
        sweep.cosines[i] = cosine = vanishes ? 1 : along * inverse;
        sweep.sines[i] = sine = bulge * inverse;
        next[i + 1] = square * inverse;
        const double lower = diagonal[i + 1] - moved, mixed = (diagonal[i] - lower) * sine + 2 * cosine * kept;
        moved = sine * mixed;
        diagonal[i + 1] = lower + moved;
        along = cosine * mixed - kept;
    }
    diagonal[first] -= moved;
    next[first] = along;
    next[last] = 0;
}

// Tells whether it converged.
DEVICE bool diagonalise(double* diagonal, double* next, int n, const Sweep& sweep, double* z, int stride) {
    for (int steps = 0; steps < 30 * n; steps++) {
        if (threadIdx.x == 0) planSweep(diagonal, next, n, sweep);
        __syncthreads();
        const int first = sweep.range[0], last = sweep.range[1];
        if (first == n) return true;
        FOR_BLOCK(row, n) {
            double* x = z + row * stride;
            double carried = x[last];
            for (int i = last - 1; i >= first; i--) {
                x[i + 1] = sweep.sines[i] * x[i] + sweep.cosines[i] * carried;
                carried = sweep.cosines[i] * x[i] - sweep.sines[i] * carried;
            }
            x[first] = carried;
        }
        __syncthreads();
    }
    return false;
}

// All eigenvalues, descending, and their vectors. It needs 4 n + 1 shared numbers, and n rows of n | 1 either after them
// or in `areas`.
KERNEL all_eigenpairs(double* forms, Index order, double* values, double* vectors, double* areas) {
    const Form form = formOfBlock(forms, order);
    const int n = form.n, stride = n | 1;
    double *diagonal = shared, *next = diagonal + n;
    const Sweep sweep = {next + n, next + 2 * n, (int*)(next + 3 * n)};
    double* z = areas ? areas + blockIdx.x * order * stride : next + 3 * n + 1;
    FOR_BLOCK(i, n) diagonal[i] = form.diagonal()[i], next[i] = i + 1 < n ? form.beside()[i + 1] : 0;
    FOR_BLOCK(k, n * stride) z[k] = k / stride == k % stride ? 1 : 0;
    if (threadIdx.x == 0) sweep.range[0] = 0;
    __syncthreads();
    const bool solved = !isnan(form.scale()) && diagonalise(diagonal, next, n, sweep, z, stride);
    FOR_BLOCK(j, n) {
        int place = solved ? 0 : j;
        if (solved) {
            reflect(form, z + j, stride);
            for (int k = 0; k < n; k++) place += diagonal[k] > diagonal[j] || (diagonal[k] == diagonal[j] && k < j);
        }
        values[blockIdx.x * order + place] = solved ? diagonal[j] * form.scale() : notANumber();
        for (int i = 0; i < n; i++) {
            vectors[(blockIdx.x * order + i) * order + place] = solved ? z[i * stride + j] : notANumber();
        }
    }
}
