#include "assignment/reference_glpk.h"

#include <setjmp.h>

static void leave_glpk(void *on_error) {
    longjmp(*(jmp_buf *)on_error, 1);
}

static int stay_silent(void *context, const char *text) {
    (void)context, (void)text;
    return 1;
}

bool wt_glpk_run(void (*job)(void *context, glp_prob *lp), void *context, wt_error *error) {
    if (!wt_late_load(&wt_late_glpk, error)) {
        return false;
    }
    /* GLPK's environment belongs to the thread, and would be lost if that ended. */
    const volatile bool own_environment = glp_init_env() == 0;
    jmp_buf on_error;
    if (setjmp(on_error) != 0) {
        glp_free_env(); /* after an error, all of its memory must go */
        return wt_fail(error, "GLPK stopped with an error, probably for lack of memory");
    }
    glp_error_hook(leave_glpk, &on_error);
    glp_term_hook(stay_silent, NULL);
    glp_prob *lp = glp_create_prob();
    job(context, lp);
    glp_delete_prob(lp);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    if (own_environment) {
        glp_free_env();
    }
    return true;
}
