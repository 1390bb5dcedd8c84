// The bridge to lp_solve 5.5. Its rows and columns count from 1, and ours from 0.
// Only one call at a time may use the library.

typedef struct {
	int rows, columns;
	int scaling;     // lp_solve's scaling mode
	int simplexType; // lp_solve's choice of primal or dual simplex for each phase
	int branch;      // whether to obey the integer flags
	int warm;        // whether the basis holds a start
	double leastGain;  // a branch must promise to be this much cheaper than the incumbent
	double goodEnough; // branching ends at a point that is cheaper than this
} Request;

typedef struct {
	int status;      // what solve returned, or -2 if memory ran out
	int interrupted; // lp_solve saw the stop flag, so its status proves nothing
	int hasValues, hasDuals, hasBasis;
	long long iterations;
} Reply;

// lpsolveLoad returns NULL and four numbers of the version, or why it failed.
const char *lpsolveLoad(const char *path, int *version);

// lpsolveRun builds a model, solves it and frees it. The columns and the rows
// are pairs of bounds. The matrix is packed by column, in lp_solve's numbering
// with the costs as row 0, and may be reordered. The basis and the duals have
// 1 + rows + columns places.
Reply lpsolveRun(Request request, const double *columns, const unsigned char *integer, const double *rows,
                 const int *start, int *index, double *entry,
                 int *basis, double *values, double *duals, int *stop);
