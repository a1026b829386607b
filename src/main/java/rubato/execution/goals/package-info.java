/**
 * Who wants what, and whose turn it is: goals, claims, queues, jobs and their stops. Each robot has
 * one {@link rubato.execution.goals.Intent}, which only this package changes.
 */
package rubato.execution.goals;
