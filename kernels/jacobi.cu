// The thin SVD of tall matrices by one-sided Jacobi rotations (Hestenes, 1958), one block a matrix.
//
// Rotations make the columns of A orthogonal: their norms are then the singular values, and their directions U. Where
// V is wanted, each column has a column of the identity below it, which the same rotations turn into V.
#include "common.cuh"

// The threads that share one pair of columns. With a stride of 8 modulo 16, the two teams of a half warp, which work
// on adjacent columns, use different shared-memory banks.
constexpr int TEAM = 8;
constexpr int MAX_SWEEPS = 60;
// A column whose squared norm is below this, after scaling, is zero. Rotations would only shrink it for ever.
constexpr double NEGLIGIBLE = 0x1p-200;

struct Problem {
    View a;
    Index rows, columns;
    View u;  // no data where it is not wanted; the same for v
    double* values;  // may be null
    View v;
    const int* wanted;  // if given, the items with 0 here are left alone
    Index stride;       // from one column to the next, in the work area
};

// A work area of columns * (stride + 2) numbers.
struct Work {
    double* area;
    int rows, height, columns, stride;

    __device__ double* column(int j) const { return area + j * stride; }
    __device__ double* squares() const { return column(columns); }
    __device__ int* order() const { return (int*)(squares() + columns); }
    __device__ double* sorted(int place) const { return column(order()[place]); }
};

DEVICE double dot(const double* x, const double* y, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) sum += x[i] * y[i];
    return sum;
}

// Makes columns p and q orthogonal, and tells whether they were not. An idle team only joins in the shuffles.
DEVICE bool rotate(const Work& work, int p, int q, bool idle) {
    double* x = work.column(idle ? 0 : p);
    double* y = work.column(idle ? 0 : q);
    const int member = threadIdx.x % TEAM;
    double xx = 0, yy = 0, xy = 0;
    for (int i = member; i < (idle ? 0 : work.rows); i += TEAM) {
        xx += x[i] * x[i];
        yy += y[i] * y[i];
        xy += x[i] * y[i];
    }
    xx = teamSum(xx, TEAM);
    yy = teamSum(yy, TEAM);
    xy = teamSum(xy, TEAM);
    // The cosine of their angle can be trusted down to about sqrt(rows) ulps.
    if (xx < NEGLIGIBLE || yy < NEGLIGIBLE || xy * xy <= work.rows * 0x1p-104 * xx * yy) return false;

    const double gap = yy - xx;
    const double tangent = 2 * xy / (gap + copysign(sqrt(gap * gap + 4 * xy * xy), gap));
    const double cosine = rsqrt(1 + tangent * tangent), sine = cosine * tangent;
    for (int i = member; i < work.height; i += TEAM) {
        const double first = x[i], second = y[i];
        x[i] = cosine * first - sine * second;
        y[i] = sine * first + cosine * second;
    }
    return true;
}

// Meets every pair once, as in a round-robin tournament, whose rounds hold disjoint pairs. Tells whether any moved.
DEVICE bool sweep(const Work& work) {
    const int pairs = (work.columns + 1) / 2, rounds = 2 * pairs - 1;
    bool moved = false;
    for (int round = 0; round < rounds; round++) {
        for (int first = 0; first < pairs; first += blockDim.x / TEAM) {
            const int pair = first + threadIdx.x / TEAM;
            const int p = pair == 0 ? rounds : round + pair - (round + pair < rounds ? 0 : rounds);
            const int q = round - pair + (round < pair ? rounds : 0);
            moved |= rotate(work, p, q, pair >= pairs || p >= work.columns);
        }
        __syncthreads();
    }
    return __syncthreads_or(moved);
}

DEVICE void load(const Work& work, const View& a, double scale) {
    forEntries(a, work.rows, work.columns, [&](int i, int j) { work.column(j)[i] = at(a, {blockIdx.x, i, j}) / scale; });
    FOR_BLOCK(k, (work.height - work.rows) * work.columns) {
        const int i = k % work.columns, j = k / work.columns;
        work.column(j)[work.rows + i] = i == j ? 1 : 0;
    }
    __syncthreads();
}

DEVICE void sortByNorm(const Work& work) {
    double* squares = work.squares();
    FOR_BLOCK(j, work.columns) squares[j] = dot(work.column(j), work.column(j), work.rows);
    __syncthreads();
    FOR_BLOCK(j, work.columns) {
        int place = 0;
        for (int k = 0; k < work.columns; k++) place += squares[k] > squares[j] || (squares[k] == squares[j] && k < j);
        work.order()[place] = j;
    }
    __syncthreads();
}

// Replaces a column with a unit vector orthogonal to those before it, starting from the axis that they cover least.
DEVICE void complete(const Work& work, int place) {
    double* target = work.sorted(place);
    double* overlaps = work.squares();
    FOR_BLOCK(i, work.rows) {
        target[i] = 0;
        for (int k = 0; k < place; k++) target[i] += work.sorted(k)[i] * work.sorted(k)[i];
    }
    __syncthreads();
    int axis = 0;
    for (int i = 1; i < work.rows; i++) axis = target[i] < target[axis] ? i : axis;
    __syncthreads();
    FOR_BLOCK(i, work.rows) target[i] = i == axis ? 1 : 0;
    __syncthreads();
    for (int pass = 0; pass < 2; pass++) {
        FOR_BLOCK(k, place) overlaps[k] = dot(work.sorted(k), target, work.rows);
        __syncthreads();
        FOR_BLOCK(i, work.rows) {
            for (int k = 0; k < place; k++) target[i] -= overlaps[k] * work.sorted(k)[i];
        }
        __syncthreads();
    }
    const double norm = sqrt(dot(target, target, work.rows));
    __syncthreads();
    FOR_BLOCK(i, work.rows) target[i] /= norm;
    __syncthreads();
}

// Turns the columns into U. This uses up their squared norms.
DEVICE void normalise(const Work& work) {
    int rank = 0;
    for (int j = 0; j < work.columns; j++) rank += work.squares()[j] >= NEGLIGIBLE;
    FOR_BLOCK(k, work.rows * rank) {
        const int j = work.order()[k / work.rows];
        work.column(j)[k % work.rows] /= sqrt(work.squares()[j]);
    }
    __syncthreads();
    for (int place = rank; place < work.columns; place++) complete(work, place);
}

DEVICE void store(const Work& work, int firstRow, int rows, const View& out, bool solved) {
    FOR_BLOCK(k, out.data ? rows * work.columns : 0) {
        const int i = k / work.columns, j = k % work.columns;
        at(out, {blockIdx.x, i, j}) = solved ? work.sorted(j)[firstRow + i] : notANumber();
    }
}

DEVICE void decompose(const Problem& problem, double* area) {
    const Index item = blockIdx.x;
    if (problem.wanted && problem.wanted[item] == 0) return;
    const int rows = (int)problem.rows, columns = (int)problem.columns;
    const Work work = {area, rows, problem.v.data ? rows + columns : rows, columns, (int)problem.stride};
    const double scale = scaleOf(problem.a, rows, columns, area);

    bool solved = false;
    if (!isnan(scale)) {
        load(work, problem.a, scale);
        for (int sweeps = 0; sweeps < MAX_SWEEPS && !solved; sweeps++) solved = !sweep(work);
    }
    if (solved) sortByNorm(work);
    FOR_BLOCK(j, problem.values ? columns : 0) {
        problem.values[item * columns + j] = solved ? sqrt(work.squares()[work.order()[j]]) * scale : notANumber();
    }
    if (solved && problem.u.data) normalise(work);
    store(work, 0, rows, problem.u, solved);
    store(work, rows, columns, problem.v, solved);
}

KERNEL jacobi_shared(Problem problem) { decompose(problem, shared); }

// For items that shared memory cannot hold.
KERNEL jacobi_global(Problem problem, double* areas) {
    decompose(problem, areas + blockIdx.x * problem.columns * (problem.stride + 2));
}
