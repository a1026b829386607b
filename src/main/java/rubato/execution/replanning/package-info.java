/**
 * When to plan, and for whom: searches, which run beside the coordinator, and what comes of them.
 */
package rubato.execution.replanning;
