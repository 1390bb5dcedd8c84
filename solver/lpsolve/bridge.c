//go:build cgo

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include "bridge.h"

typedef unsigned char Bool;

// The functions that we call, as result, name and parameters.
#define FUNCTIONS(F) \
	F(void, lp_solve_version, (int *, int *, int *, int *)) \
	F(void *, make_lp, (int, int)) \
	F(void, delete_lp, (void *)) \
	F(Bool, resize_lp, (void *, int, int)) \
	F(void, set_verbose, (void *, int)) \
	F(Bool, set_outputfile, (void *, const char *)) \
	F(Bool, set_constr_type, (void *, int, int)) \
	F(Bool, set_rh, (void *, int, double)) \
	F(Bool, set_rh_range, (void *, int, double)) \
	F(Bool, add_columnex, (void *, int, double *, int *)) \
	F(Bool, set_bounds, (void *, int, double, double)) \
	F(Bool, set_int, (void *, int, Bool)) \
	F(void, set_scaling, (void *, int)) \
	F(void, set_simplextype, (void *, int)) \
	F(void, set_mip_gap, (void *, Bool, double)) \
	F(void, set_bb_depthlimit, (void *, int)) \
	F(void, set_solutionlimit, (void *, int)) \
	F(void, set_bb_rule, (void *, int)) \
	F(void, set_bb_floorfirst, (void *, int)) \
	F(void, set_break_at_value, (void *, double)) \
	F(void, put_abortfunc, (void *, int (*)(void *, void *), void *)) \
	F(Bool, set_basis, (void *, int *, Bool)) \
	F(Bool, get_basis, (void *, int *, Bool)) \
	F(void, default_basis, (void *)) \
	F(int, solve, (void *)) \
	F(int, get_solutioncount, (void *)) \
	F(long long, get_total_iter, (void *)) \
	F(Bool, get_variables, (void *, double *)) \
	F(Bool, get_dual_solution, (void *, double *))

#define DECLARE(result, name, parameters) result(*name) parameters;
static struct { FUNCTIONS(DECLARE) } api;

enum { noMemory = -2, optimal = 0 };
enum { atMost = 1, atLeast = 2, equal = 3 };
enum { branchUpFirst = 0, firstFractionalColumn = 0 };

const char *lpsolveLoad(const char *path, int *version) {
	static char reason[1024];
	void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	if (!library) {
		snprintf(reason, sizeof reason, "%s", dlerror());
		return reason;
	}
#define RESOLVE(result, name, parameters) \
	if (!(api.name = (result(*) parameters)dlsym(library, #name))) { \
		dlclose(library); \
		return "it has no function " #name; \
	}
	FUNCTIONS(RESOLVE)
	api.lp_solve_version(version, version + 1, version + 2, version + 3);
	return NULL;
}

// finiteBound maps an infinity to the number that stands for it in lp_solve.
static double finiteBound(double bound) { return isinf(bound) ? (bound > 0 ? 1e30 : -1e30) : bound; }

static int setRow(void *lp, int row, double lower, double upper) {
	if (isinf(lower)) return api.set_constr_type(lp, row, atMost) && api.set_rh(lp, row, finiteBound(upper));
	if (!api.set_constr_type(lp, row, lower == upper ? equal : atLeast)) return 0;
	if (!api.set_rh(lp, row, lower)) return 0;
	return lower == upper || isinf(upper) || api.set_rh_range(lp, row, upper - lower);
}

typedef struct {
	int *stop;
	int seen;
} Watch;

static int relayStop(void *lp, void *user) {
	Watch *watch = user;
	watch->seen = __atomic_load_n(watch->stop, __ATOMIC_RELAXED);
	return watch->seen;
}

static void configure(void *lp, Request request) {
	api.set_verbose(lp, 0);
	api.set_outputfile(lp, "");
	api.set_scaling(lp, request.scaling);
	api.set_simplextype(lp, request.simplexType);
	// The default gaps and the default depth limit each cut off better points.
	api.set_mip_gap(lp, 1, request.leastGain);
	api.set_mip_gap(lp, 0, 0);
	api.set_bb_depthlimit(lp, 0);
	// With a limit of 1 it guesses by how much the next point must be better, and
	// skips the optimum where the guess is too high.
	api.set_solutionlimit(lp, 2);
	api.set_bb_rule(lp, firstFractionalColumn);
	api.set_bb_floorfirst(lp, branchUpFirst);
	api.set_break_at_value(lp, finiteBound(request.goodEnough));
}

Reply lpsolveRun(Request request, const double *columns, const unsigned char *integer, const double *rows,
                 const int *start, int *index, double *entry,
                 int *basis, double *values, double *duals, int *stop) {
	Reply reply = {.status = noMemory};
	Watch watch = {.stop = stop};
	void *lp = api.make_lp(request.rows, 0);
	if (!lp) return reply;
	configure(lp, request);
	int built = api.resize_lp(lp, request.rows, request.columns);
	for (int i = 0; built && i < request.rows; i++) built = setRow(lp, i + 1, rows[2 * i], rows[2 * i + 1]);
	for (int j = 0; built && j < request.columns; j++) {
		built = !relayStop(lp, &watch) &&
		        api.add_columnex(lp, start[j + 1] - start[j], entry + start[j], index + start[j]) &&
		        api.set_bounds(lp, j + 1, finiteBound(columns[2 * j]), finiteBound(columns[2 * j + 1])) &&
		        (!request.branch || !integer[j] || api.set_int(lp, j + 1, 1));
	}
	if (built) {
		if (request.warm && !api.set_basis(lp, basis, 1)) api.default_basis(lp);
		api.put_abortfunc(lp, relayStop, &watch);
		reply.status = api.solve(lp);
		reply.iterations = api.get_total_iter(lp);
		if (reply.status == optimal || api.get_solutioncount(lp) > 0) {
			reply.hasValues = api.get_variables(lp, values);
		}
		if (reply.status == optimal && !request.branch && !watch.seen) {
			reply.hasDuals = api.get_dual_solution(lp, duals);
			reply.hasBasis = api.get_basis(lp, basis, 1);
		}
	}
	reply.interrupted = watch.seen;
	api.delete_lp(lp);
	return reply;
}
