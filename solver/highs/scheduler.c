//go:build cgo

// HiGHS keeps a scheduler for each OS thread. Highs_run starts one, and refuses to run if
// there is one with another number of threads. Highs_destroy stops it. Go shares its threads
// with the host program, which may use HiGHS too, so our calls must neither see the calling
// thread's scheduler nor leave one behind.
#include "scheduler.h"

#include <pthread.h>
#include <string.h>

#include "api.h"

typedef void *(*Action)(void *highs);

#ifdef __linux__

// These are private to HiGHS. They are weak, so that a version without them still links.
extern __thread struct Executor threadExecutor
	__asm__("_ZN17HighsTaskExecutor20globalExecutorHandleE") __attribute__((weak));
extern __thread void *threadDeque
	__asm__("_ZN17HighsTaskExecutor25threadLocalWorkerDequePtrE") __attribute__((weak));

bool rmaopt_highs_canSwap(void) { return strcmp(Highs_version(), "1.12.0") == 0; }

// A scheduler of one thread has no workers, so it may move from one OS thread to another.
static void swapWithThread(Scheduler *scheduler) {
	Scheduler previous = {threadExecutor, threadDeque};
	threadExecutor = scheduler->executor;
	threadDeque = scheduler->deque;
	*scheduler = previous;
}

#else

bool rmaopt_highs_canSwap(void) { return false; }

static void swapWithThread(Scheduler *scheduler) {}

#endif

// onNewThread needs only the public interface, but starts a thread and a scheduler each time.
static int onNewThread(Action action, void *highs) {
	enum { stackBytes = 8 << 20 }; // as for a main thread; the default may be far less
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, stackBytes);
	pthread_t thread;
	int failure = pthread_create(&thread, &attributes, action, highs);
	pthread_attr_destroy(&attributes);
	if (failure) return failure;
	return pthread_join(thread, NULL);
}

static int isolate(Action action, void *highs, Scheduler *own) {
	if (!own) return onNewThread(action, highs);
	swapWithThread(own);
	action(highs);
	swapWithThread(own);
	return 0;
}

static void *run(void *highs) {
	Highs_run(highs);
	return NULL;
}

static void *destroy(void *highs) {
	Highs_destroy(highs);
	return NULL;
}

int rmaopt_highs_run(void *highs, Scheduler *own) { return isolate(run, highs, own); }

int rmaopt_highs_destroy(void *highs, Scheduler *own) { return isolate(destroy, highs, own); }
