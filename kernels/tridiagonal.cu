// Singular values from the Gram matrix: Householder's tridiagonal form, and Sturm counts for its leading eigenvalues
// (Golub and Van Loan, Matrix Computations, 8.3 and 8.4). One block a matrix.
#include "tridiagonal.cuh"

// In the order of the Java enum of the same name. G is a^T a, the upper triangle of a, or a^-T a^-1 for a triangular a.
enum Source { GRAM, SYMMETRIC, GRAM_OF_INVERSE };

struct Job {
    Index source;
    View a;
    Index rows, columns;
    // Shared memory holds a panel, then the form if this is set, then any inverse.
    Index inShared;
    double* forms;
};

// The diagonal and the numbers beside it.
struct Tridiagonal {
    const double *diagonal, *beside;
    int n;
};

DEVICE void formGram(const View& a, int rows, double factor, const Form& form, double* panel) {
    const int n = form.n;
    for (int first = 0; first < rows; first += PANEL) {
        const int height = rows - first < PANEL ? rows - first : PANEL;
        forEntries(a, height, n, [&](int i, int j) { panel[i * n + j] = at(a, {blockIdx.x, first + i, j}) * factor; });
        __syncthreads();
        int i = 0;
        FOR_BLOCK(k, packed(n)) {
            while (packed(i + 1) <= k) i++;
            double sum = first == 0 ? 0 : form.data[k];
            for (int r = 0; r < height; r++) sum += panel[r * n + i] * panel[r * n + k - packed(i)];
            form.data[k] = sum;
        }
        __syncthreads();
    }
}

// Each warp adds up all the terms for itself, which spares a barrier.
template <class Term>
DEVICE double sumOf(int count, Term term) {
    double sum = 0;
    for (int i = threadIdx.x % WARP; i < count; i += WARP) sum += term(i);
    return teamSum(sum, WARP);
}

// Clears row k up to the entry beside the diagonal, and applies that reflection to the rows above it.
DEVICE void eliminate(const Form& form, int k, double* p) {
    double* x = form.row(k);
    const double last = x[k - 1], rest = sumOf(k - 1, [&](int j) { return x[j] * x[j]; });
    if (rest < LEAST_PIVOT) {
        if (threadIdx.x == 0) form.beside()[k] = last, form.weights()[k] = 0;
        return;
    }
    const double image = -copysign(sqrt(last * last + rest), last), head = last - image, weight = -1 / (image * head);
    const auto v = [&](int j) { return j == k - 1 ? head : x[j]; };
    FOR_BLOCK(i, k) {
        double sum = 0;
        for (int j = 0; j < k; j++) sum += (j < i ? form.row(i)[j] : form.row(j)[i]) * v(j);
        p[i] = weight * sum;
    }
    __syncthreads();
    const double overlap = weight * sumOf(k, [&](int j) { return p[j] * v(j); });
    FOR_BLOCK(j, k) {
        const double own = v(j), corrected = p[j] - overlap * own;
        for (int i = k - 1; i >= j; i--) form.row(i)[j] = form.row(i)[j] - own * p[i] - corrected * v(i);
    }
    if (threadIdx.x == 0) x[k - 1] = head, form.beside()[k] = image, form.weights()[k] = weight;
    __syncthreads();
}

// Returns the form, in shared or global memory.
DEVICE Form reduceToForm(const Job& job) {
    const int n = (int)job.columns;
    double* panel = shared;
    const Form form = job.inShared ? Form{panel + PANEL * n, n} : formOfBlock(job.forms, n);
    View a = job.a;
    if (job.source == GRAM_OF_INVERSE) {
        loadTriangle(a, n, 1, form.data);
        __syncthreads();
        a = {form.data + form.size(), 0, n, 1};
        FOR_BLOCK(j, n) invertColumn(form.data, n, j, a.data + j, n);
        __syncthreads();
    }
    const double scale = scaleOf(a, (int)job.rows, n, panel);
    if (!isnan(scale)) {
        if (job.source == SYMMETRIC) {
            loadTriangle(a, n, 1 / scale, form.data);
            __syncthreads();
        } else {
            formGram(a, (int)job.rows, 1 / scale, form, panel);
        }
        for (int k = n - 1; k > 0; k--) eliminate(form, k, panel);
        FOR_BLOCK(i, n) form.diagonal()[i] = form.row(i)[i];
    }
    if (threadIdx.x == 0) form.beside()[0] = form.known() = 0, form.scale() = scale;
    __syncthreads();
    return form;
}

DEVICE int countAbove(const Tridiagonal& t, double x) {
    int count = 0;
    double previous = 1;
    for (int i = 0; i < t.n; i++) {
        previous = pivot(t.diagonal[i] - x, t.beside[i], previous);
        count += previous > 0;
    }
    return count;
}

// Finds the descending eigenvalues from `first` up to `end` of a semidefinite T. Where they are too few for a warp, a
// team of threads shares each, and cuts its interval at as many points in a round.
DEVICE void search(const Tridiagonal& t, int first, int end, double* eigenvalues) {
    int team = WARP;
    while (team > 1 && team * (end - first) > WARP) team /= 2;
    const int teams = blockDim.x / team, firstOfWarp = threadIdx.x / WARP * WARP / team;
    for (int start = first; start + firstOfWarp < end; start += teams) {
        const int j = start + threadIdx.x / team;
        // Gershgorin's bound.
        double bound = 0;
        for (int i = 0; i < t.n; i++) {
            bound = larger(bound, t.diagonal[i] + fabs(t.beside[i]) + (i + 1 < t.n ? fabs(t.beside[i + 1]) : 0));
        }
        const double shrink = 1.0 / (team + 1);
        double low = 0, width = bound;
        while (width > 0x1p-54 * bound) {
            width *= shrink;
            const bool below = j < end && countAbove(t, low + width * (threadIdx.x % team + 1)) > j;
            low += width * teamSum(below, team);
        }
        if (j < end && threadIdx.x % team == 0) eigenvalues[j] = low;
    }
    __syncthreads();
}

// Also clears each item's request for a true SVD, if there are such.
KERNEL tridiagonalise(Job job, int* needsSvd) {
    const Form form = reduceToForm(job);
    if (job.inShared) copyTogether(form.data, formOfBlock(job.forms, form.n).data, form.size());
    if (needsSvd && threadIdx.x == 0) needsSvd[blockIdx.x] = 0;
}

KERNEL spectral_norm(Job job, double* out) {
    const Form form = reduceToForm(job);
    const double scale = form.scale();
    if (!isnan(scale)) search({form.diagonal(), form.beside(), form.n}, 0, 1, form.eigenvalues());
    if (threadIdx.x == 0) out[blockIdx.x] = isnan(scale) ? scale : sqrt(form.eigenvalues()[0]) * scale;
}

// Writes up to `limit` values above the floor, and zeros up to `size`: the eigenvalues, or their roots if G is `squared`.
// An item asks for a true SVD if the last of them, or else the floor, is too small a share of the largest eigenvalue.
// It needs 2 n shared numbers.
KERNEL leading_values(double* forms, Index order, Index squared, View floors, Index limit, double leastKept,
                      double leastFloor, int* needsSvd, double* out, Index size) {
    const Form form = formOfBlock(forms, order);
    const double scale = form.scale(), scaled = at(floors, {blockIdx.x, 0, 0}) / scale;
    const double floor = squared ? scaled * scaled : scaled;
    const int known = (int)form.known();
    double* values = out + blockIdx.x * size;
    if (isnan(scale)) {
        FOR_BLOCK(j, size) values[j] = scale;
        return;
    }
    copyTogether(form.diagonal(), shared, 2 * form.n);
    const Tridiagonal t = {shared, shared + form.n, form.n};
    const int above = countAbove(t, floor), kept = above < limit ? above : (int)limit, end = kept ? kept : 1;
    double* eigenvalues = form.eigenvalues();
    search(t, known, end, eigenvalues);
    FOR_BLOCK(j, size) values[j] = j < kept ? (squared ? sqrt(eigenvalues[j]) : eigenvalues[j]) * scale : 0;
    if (threadIdx.x == 0) {
        if (end > known) form.known() = end;
        const double largest = eigenvalues[0];
        if (squared && (eigenvalues[end - 1] < leastKept * largest || (kept < limit && floor < leastFloor * largest))) {
            needsSvd[blockIdx.x] = 1;
        }
    }
}
