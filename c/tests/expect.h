/* Checks that end the test with the line at fault. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "boxwood.h"

#define EXPECT(condition)                                                                                      \
    do {                                                                                                       \
        if (!(condition)) {                                                                                    \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, boxwood_error());   \
            exit(1);                                                                                           \
        }                                                                                                      \
    } while (0)

/* The call fails, with a message of its own that has `cause` in it. */
#define EXPECT_ERROR(call, cause) EXPECT(!boxwood_answer_count(NULL) && !(call) && strstr(boxwood_error(), cause))
