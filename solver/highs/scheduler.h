// Runs and destroys a HiGHS instance without meeting the host program's scheduler.
#include <stdbool.h>

// Scheduler is what HiGHS 1.12 keeps for each OS thread. All zeros mean that none has started.
typedef struct {
	struct Executor {
		void *pointer;
		bool isMain;
	} executor;
	void *deque;
} Scheduler;

// rmaopt_highs_canSwap says whether this build knows where HiGHS keeps a thread's scheduler.
bool rmaopt_highs_canSwap(void);

// These call Highs_run and Highs_destroy with the instance's own scheduler in place, or on
// a new thread if own is NULL. They return 0, or the errno of a thread that did not start.
int rmaopt_highs_run(void *highs, Scheduler *own);
int rmaopt_highs_destroy(void *highs, Scheduler *own);
