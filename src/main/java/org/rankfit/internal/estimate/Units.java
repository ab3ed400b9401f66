package org.rankfit.internal.estimate;

/** The unit of a quantity: that of the features to one power, times that of the targets to another. */
public record Units(int featurePower, int targetPower) {
    /** The power of two that is this unit, if the features' unit and the targets' are these powers of two. */
    public int exponent(int featureExponent, int targetExponent) {
        return featurePower * featureExponent + targetPower * targetExponent;
    }

    /** This unit, if the features and the targets have the same one. */
    public double of(double shared) {
        return Math.pow(shared, featurePower + targetPower);
    }
}
