package rubato.execution;

import rubato.model.Spot;

/**
 * What a charger is doing.
 *
 * @param robot the one that is there or is to come; empty if it is free
 * @param faulty whether it has failed to charge, and has not charged since
 */
public record ChargerReport(String name, Spot spot, String robot, boolean faulty) {}
