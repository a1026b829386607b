/** What the planners share: distance tables, budgets, timetables and the search for one robot. */
package rubato.search.core;
