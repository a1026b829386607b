/**
 * Who wants what: goals, jobs and their stops, charging, and the homes of idle robots. Each robot
 * has one {@link rubato.execution.goals.Intent}, which only this package changes.
 */
package rubato.execution.goals;
