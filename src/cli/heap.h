/* The program's own way with memory. The library leaves that to whoever links it. */
#ifndef WT_CLI_HEAP_H
#define WT_CLI_HEAP_H

/* Asks that the start of the heap be kept in huge pages. A short run otherwise spends up to a
 * quarter of its time on first touching small ones. Call it before any thread starts. */
void wt_prefer_huge_pages(void);

#endif
