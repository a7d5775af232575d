package rebateadvisor.solver.model;

/**
 * Eq. 2 in Heston's form, dν = κ(θ − ν) dt + ξ√ν dW, with time in years. The Feller condition need
 * not hold.
 *
 * @param meanReversion κ
 * @param longVariance θ
 * @param volOfVol ξ
 * @param correlation of the variance's Brownian motion with the spot's
 */
public record VarianceProcess(
    double meanReversion, double longVariance, double volOfVol, double correlation) {
  public VarianceProcess {
    Rules.require(
        meanReversion >= 1e-6 && meanReversion <= 1000,
        "mean_reversion",
        "be from 0.000001 to 1000",
        meanReversion);
    Pricing.checkVariance("long_variance", longVariance);
    Rules.require(volOfVol >= 0 && volOfVol <= 20, "vol_of_vol", "be from 0 to 20", volOfVol);
    Rules.require(Math.abs(correlation) < 1, "correlation", "be above -1 and below 1", correlation);
  }
}
