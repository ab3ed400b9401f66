package org.rankfit.internal.estimate;

/**
 * The size of a data set, from which an estimator lays out what a comparison tries.
 *
 * @param features q
 * @param weakest about the least squared singular value of X, in the user's units
 * @param strongest about the largest
 */
public record Extent(int features, int targets, double weakest, double strongest) {}
