/**
 * Who may drive where: holds, the passing order, releases, closed floor and the forecast. It knows
 * nothing of goals but their {@link rubato.execution.traffic.Aims}.
 */
package rubato.execution.traffic;
