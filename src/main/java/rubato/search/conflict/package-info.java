/**
 * Conflict-based search for robots that hold both ends of a lane: CCBS (Andreychuk et al., IJCAI
 * 2019) over SIPP, and improved MA-CBS (Boyarski et al., IJCAI 2015) over LS-rM*. Both are optimal.
 */
package rubato.search.conflict;
