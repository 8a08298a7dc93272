/* Runs coroutines as tasks, on one thread and one C stack. */
#ifndef JP_TASK_H
#define JP_TASK_H

#include "japl/value.h"

/* `await` at the top level: runs tasks until the result is there. */
JP_API JP_REENTERS jp_value jp_block_on(jp_value awaited);

JP_API jp_value jp_spawn(jp_args args);
JP_API jp_value jp_sleep(jp_args args);
JP_API JP_WALKS jp_value jp_gather(jp_args args);

#endif
