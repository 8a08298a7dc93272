#include "japl/task.h"

#include "japl/class.h"
#include "japl/generator.h"
#include "japl/iterate.h"
#include "japl/list.h"
#include "japl/number.h"
#include "nifc_output.h"
#include "platform/clock.h"

enum {
    /* A chain of awaits is on the heap, so it needs a limit of its own. */
    JP_MOST_AWAITS = 100000,
    /* How often tasks that are always ready let the clock wake the sleepers. */
    JP_STEPS_BETWEEN_CLOCKS = 1024
};

#define JP_LONGEST_SLEEP 1e9

typedef struct jp_task {
    jp_object header;
    /* The innermost coroutine of the chain. When the task is done, the one with its result. */
    jp_ref current;
    /* What it raised, and the traceback that this had then, from which each await of it goes on. */
    jp_ref error, traceback;
    /* A list of the tasks that await it, and the task that it awaits. */
    jp_ref waiters, awaited;
    long depth;
    bool done;
    /* Sleepers wake in the order of a clock that only sleeping moves, so that the order never
     * depends on the machine's speed, and not before their real deadline. */
    double wake;
    uint64_t serial;
    int64_t deadline_ns;
} jp_task;

/* A coroutine that the runtime runs itself. */
typedef struct jp_builtin_frame {
    jp_generator frame;
    jp_ref tasks, results;
    double seconds;
} jp_builtin_frame;

static struct {
    /* Lists of tasks: a queue, and a binary heap by time of waking. */
    jp_ref ready, sleepers;
    double now;
    uint64_t serial;
} jp_loop;

static jp_task *jp_as_task(jp_ref object) {
    return (jp_task *)(void *)object;
}

static jp_builtin_frame *jp_as_builtin_frame(jp_ref object) {
    return (jp_builtin_frame *)(void *)object;
}

static void jp_start_loop(void) {
    if (jp_loop.ready) return;
    jp_loop.ready = jp_list_new(JP_AS_REF, 0);
    jp_loop.sleepers = jp_list_new(JP_AS_REF, 0);
    jp_keep(&jp_loop.ready);
    jp_keep(&jp_loop.sleepers);
}

static void jp_make_ready(jp_task *task) {
    jp_list_push(jp_loop.ready, jp_box_ref(&task->header));
}

/* Sleepers. */

static bool jp_wakes_before(jp_ref first, jp_ref second) {
    const jp_task *a = jp_as_task(first), *b = jp_as_task(second);
    return a->wake != b->wake ? a->wake < b->wake : a->serial < b->serial;
}

static void jp_put_to_sleep(jp_task *task, double seconds) {
    if (seconds > JP_LONGEST_SLEEP) seconds = JP_LONGEST_SLEEP;
    task->wake = jp_loop.now + seconds;
    task->serial = jp_loop.serial++;
    task->deadline_ns = nifc_monotonic_ns() + (int64_t)(seconds * 1e9) + 1;
    jp_list_push(jp_loop.sleepers, jp_box_ref(&task->header));
    jp_ref *heap = jp_list_refs(jp_loop.sleepers);
    int64_t at = jp_list_length(jp_loop.sleepers) - 1;
    for (; at > 0 && jp_wakes_before(&task->header, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = &task->header;
}

static jp_task *jp_first_sleeper(void) {
    return jp_list_length(jp_loop.sleepers) > 0 ? jp_as_task(jp_list_refs(jp_loop.sleepers)[0])
                                                : NULL;
}

static void jp_remove_first_sleeper(void) {
    jp_ref *heap = jp_list_refs(jp_loop.sleepers);
    int64_t count = --jp_as_list(jp_loop.sleepers)->length, at = 0;
    for (int64_t child; (child = 2 * at + 1) < count; at = child) {
        if (child + 1 < count && jp_wakes_before(heap[child + 1], heap[child])) child++;
        if (!jp_wakes_before(heap[child], heap[count])) break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
}

static void jp_wake_first_sleepers(void) {
    jp_loop.now = jp_first_sleeper()->wake;
    nifc_flush();
    for (jp_task *task; (task = jp_first_sleeper()) != NULL && task->wake <= jp_loop.now;) {
        /* A host whose timers count milliseconds can wake early. */
        for (int64_t left; (left = task->deadline_ns - nifc_monotonic_ns()) > 0;)
            nifc_sleep_ns(left);
        jp_remove_first_sleeper();
        jp_make_ready(task);
    }
}

/* Running. */

static bool jp_take_coroutine(jp_ref coroutine) {
    if (jp_as_generator(coroutine)->status != JP_FRESH) {
        jp_fail(JP_VALUE_ERROR, "the coroutine was already awaited");
        return false;
    }
    jp_as_generator(coroutine)->status = JP_SUSPENDED;
    return true;
}

static jp_task *jp_task_new(jp_ref coroutine) {
    jp_task *task = jp_new_record(sizeof *task, JP_TASK, 5);
    task->current = coroutine;
    task->depth = 0;
    task->done = false;
    jp_start_loop();
    return task;
}

static void jp_send(jp_ref coroutine, jp_value value) {
    jp_frame_give(coroutine, jp_frame_state(coroutine), value);
}

static void jp_finish_task(jp_task *task) {
    task->done = true;
    task->error = jp_catch();
    if (task->error) task->traceback = *jp_traceback_of(task->error);
    if (task->waiters) jp_list_push_all(jp_loop.ready, task->waiters);
    task->waiters = NULL;
}

static bool jp_resume_sleep(jp_ref frame) {
    bool starting = jp_frame_state(frame) == 0;
    jp_frame_give(frame, 1, jp_nil());
    return starting;
}

/* Does what the innermost coroutine has stopped for, and gives whether the task goes on at once. */
static bool jp_serve(jp_task *task) {
    jp_ref asking = task->current;
    jp_value request = jp_frame_value(asking);
    if (jp_as_generator(asking)->resume == jp_resume_sleep) {
        if (jp_as_builtin_frame(asking)->seconds > 0)
            jp_put_to_sleep(task, jp_as_builtin_frame(asking)->seconds);
        else
            jp_make_ready(task);
        return false;
    }
    if (jp_kind_of(request) == JP_TASK) {
        jp_task *awaited = jp_as_task(task->awaited = request.as.ref);
        if (awaited->done) return true;
        if (!awaited->waiters) awaited->waiters = jp_list_new(JP_AS_REF, 1);
        jp_written(&awaited->header);
        jp_list_push(awaited->waiters, jp_box_ref(&task->header));
        return false;
    }
    if (jp_kind_of(request) != JP_COROUTINE) {
        jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be awaited", request);
    } else if (task->depth == JP_MOST_AWAITS) {
        jp_throw_recursion();
    } else if (jp_take_coroutine(request.as.ref)) {
        jp_as_generator(request.as.ref)->caller = asking;
        jp_written(request.as.ref);
        task->current = request.as.ref;
        task->depth++;
    }
    return true;
}

/* Runs the innermost coroutine once, and gives whether the task goes on at once. An exception for
 * the coroutine is in jp_thrown when it resumes. */
static bool jp_advance_task(jp_task *task) {
    jp_generator *coroutine = jp_as_generator(task->current);
    if (task->awaited) {
        const jp_task *awaited = jp_as_task(task->awaited);
        jp_send(task->current, jp_frame_value(awaited->current));
        if (awaited->error) jp_raise_from(awaited->error, awaited->traceback);
        task->awaited = NULL;
    }
    coroutine->status = JP_RUNNING;
    bool stopped = coroutine->resume(task->current);
    coroutine->status = stopped ? JP_SUSPENDED : JP_FINISHED;
    jp_written(&task->header);
    if (stopped) return jp_serve(task);
    if (!coroutine->caller) {
        jp_finish_task(task);
        return false;
    }
    jp_send(task->current = coroutine->caller, coroutine->value);
    coroutine->caller = NULL;
    task->depth--;
    return true;
}

static void jp_run_task(jp_task *task) {
    jp_push(jp_box_ref(&task->header));
    while (jp_advance_task(task))
        jp_safepoint(NULL);
    jp_stack_top--;
    jp_safepoint(NULL);
}

static jp_builtin_frame *jp_builtin_coroutine(jp_resumer resume) {
    jp_builtin_frame *frame =
        jp_as_builtin_frame(jp_frame_new(JP_COROUTINE, sizeof *frame, resume, 0, 2));
    frame->tasks = frame->results = NULL;
    frame->seconds = 0;
    return frame;
}

/* Awaits the value that it starts with, and gives the result. */
static bool jp_resume_relay(jp_ref frame) {
    return jp_as_generator(frame)->state++ == 0;
}

static void jp_run_until_done(const jp_task *goal) {
    for (unsigned long steps = 1; !goal->done; steps++) {
        const jp_task *sleeper = jp_first_sleeper();
        bool idle = jp_list_length(jp_loop.ready) == 0;
        if (idle && !sleeper) {
            jp_fail(JP_EXCEPTION, "every task is waiting for another");
            return;
        }
        if (idle || (sleeper && steps % JP_STEPS_BETWEEN_CLOCKS == 0 &&
                     sleeper->deadline_ns <= nifc_monotonic_ns()))
            jp_wake_first_sleepers();
        jp_ref next = jp_list_refs(jp_loop.ready)[0];
        jp_list_remove_at(jp_loop.ready, 0);
        jp_run_task(jp_as_task(next));
    }
    jp_rethrow(goal->error);
}

jp_value jp_block_on(jp_value awaited) {
    jp_ref relay = &jp_builtin_coroutine(jp_resume_relay)->frame.header;
    jp_send(relay, awaited);
    jp_task *task = jp_task_new(relay);
    jp_push(jp_box_ref(&task->header));
    jp_run_task(task);
    jp_run_until_done(task);
    jp_stack_top--;
    return jp_frame_value(relay);
}

static jp_value jp_start_task(jp_value coroutine, const char *needer) {
    if (!jp_need(coroutine, JP_COROUTINE, needer) || !jp_take_coroutine(coroutine.as.ref))
        return jp_nil();
    jp_task *task = jp_task_new(coroutine.as.ref);
    jp_make_ready(task);
    return jp_box_ref(&task->header);
}

jp_value jp_spawn(jp_args args) {
    return jp_start_task(args.at[0], "spawn()");
}

jp_value jp_sleep(jp_args args) {
    if (!jp_is_number(args.at[0]))
        return jp_fail(JP_TYPE_ERROR, "sleep() needs a number, not %t", args.at[0]);
    jp_builtin_frame *frame = jp_builtin_coroutine(jp_resume_sleep);
    frame->seconds = jp_number_to_float(args.at[0]);
    return jp_box_ref(&frame->frame.header);
}

static bool jp_resume_gather(jp_ref frame) {
    jp_builtin_frame *gather = jp_as_builtin_frame(frame);
    int64_t count = jp_list_length(gather->tasks);
    if (jp_frame_state(frame) == 0) {
        for (int64_t i = 0; i < count && !jp_failed(); i++) {
            jp_value item = jp_list_get(gather->tasks, i);
            if (jp_kind_of(item) != JP_TASK)
                jp_list_set(gather->tasks, i, jp_start_task(item, "gather()"));
        }
    } else if (!jp_failed()) {
        jp_list_push(gather->results, jp_frame_value(frame));
    }
    if (jp_failed()) return false;
    int64_t done = jp_list_length(gather->results);
    jp_frame_give(frame, 1,
                  done < count ? jp_list_get(gather->tasks, done) : jp_box_ref(gather->results));
    return done < count;
}

jp_value jp_gather(jp_args args) {
    jp_ref tasks = jp_gather_items(args.at[0]);
    jp_builtin_frame *frame = jp_builtin_coroutine(jp_resume_gather);
    frame->tasks = tasks;
    frame->results = jp_list_new(JP_AS_VALUE, 0);
    return jp_box_ref(&frame->frame.header);
}
