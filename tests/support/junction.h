/* An invented crossroads with answers in closed form, for tests of turns. */
#ifndef WT_TESTS_JUNCTION_H
#define WT_TESTS_JUNCTION_H

#include "support/studies.h"

/* Writes the GMNS folder `town`, and returns that name. Two-way streets join the crossroads x to n,
 * e, s and w. Each link takes a minute and is named by its ends, as "sx". The one-way `bypass` from
 * s to w takes 2 + q / 100 minutes at a flow of q, and 1000 veh/h go from s to w. So a penalty of p
 * minutes for the left turn puts 100 p on the bypass, and every trip then takes 2 + p minutes. With
 * that turn banned, a U-turn at n or e makes a way round of 4 minutes. */
const char *write_crossroads(void);

#endif
