/* Who may use a link. Every reader turns what its format says into two sets of uses on the link,
 * by the tables behind this header, and a scenario gives each vehicle class one use.
 *
 * A link that cars may not drive through is also `closed`, so that whatever knows nothing of
 * classes keeps off it. A scenario opens it again for the classes that may use it. */
#ifndef WT_NETWORK_ACCESS_H
#define WT_NETWORK_ACCESS_H

#include "network/matrix.h"
#include "network/network.h"
#include "network/road_types.h"

enum {
    WT_USE_CAR = 1 << 0, /* with one person in it */
    WT_USE_HOV2 = 1 << 1,
    WT_USE_HOV3 = 1 << 2,
    WT_USE_TAXI = 1 << 3,
    WT_USE_TRUCK = 1 << 4,
    WT_USE_BUS = 1 << 5,
    WT_USE_BIKE = 1 << 6,
    WT_USE_WALK = 1 << 7,
    WT_USE_RAIL = 1 << 8,
    WT_KNOWN_USES = 9, /* the bits from here on are the network's `own_uses` */
    WT_MAX_OWN_USES = 20,
    WT_USES_ALL = (1 << (WT_KNOWN_USES + WT_MAX_OWN_USES)) - 1,
    WT_USES_MOTOR = WT_USES_ALL & ~(WT_USE_BIKE | WT_USE_WALK | WT_USE_RAIL),
    WT_USES_TEXT_SIZE = 1024,
    WT_USE_NAME_SIZE = 40
};

/* What a word in a list of allowed uses lets in. A file that says "auto" and never tells lorries
 * apart means them too, so those are implied; one that also says "auto;truck" does not. */
typedef struct wt_use_word {
    wt_uses named, implied;
} wt_use_word;

/* Looks `word` up among the spellings of GMNS and its dialects, then in the network's own uses. */
bool wt_use_word_find(const wt_network *network, const char *word, wt_use_word *meaning);

/* Adds a use of the file's own. Its bit; 0 if memory or the limit ran out. */
wt_uses wt_use_add(wt_network *network, const char *name, wt_error *error);

/* Copies the next word of a list such as "sov; hov2" or "['a', 'b']" and moves `list` past it.
 * False at the end. */
bool wt_use_list_next(const char **list, char word[WT_USE_NAME_SIZE]);

/* The names of `uses` with commas between them, or "all"; empty for none. */
const char *wt_uses_format(char text[WT_USES_TEXT_SIZE], const wt_network *network, wt_uses uses);

/* Reads that back: a word stands for the uses that it names, and an unknown one is added. */
bool wt_uses_parse(wt_network *network, const char *list, wt_uses *uses, wt_error *error);

/* The one use that `word` names, or 0. */
wt_uses wt_use_named(const wt_network *network, const char *word);

/* The use of a class called `name`, such as "heavy-lorries": a car unless a word in it says. */
wt_uses wt_use_of_class(const wt_network *network, const char *name);

/* The uses that a link's type keeps off it, where nothing else says. `road` is its row in the table
 * of road types, or NULL. */
wt_uses wt_uses_banned_by_type(const char *type, const wt_road_type *road);

/* Sets who may use `link`. `shut` closes it to all. */
void wt_link_set_access(wt_link *link, bool shut, wt_uses banned, wt_uses no_through);

/* Whether it is closed to all, not merely for want of a class that may use it. */
bool wt_link_is_shut(const wt_link *link);

/* "No through traffic" for one class. `banned` (by link) includes the `local` links. For each of
 * the tidy `trips` that has no route, lifts the ban along the route with the least free-flow time
 * on local links. Solvers know bans by class, not by trip, so other trips may then use those too.
 */
bool wt_open_local_links(const wt_network *network, const wt_matrix *trips, const bool *local,
                         bool *banned, wt_error *error);

#endif
