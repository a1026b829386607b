/** Runs planners over benchmark instances, and reports what they achieved. */
package rubato.bench;
