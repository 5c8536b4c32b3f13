// The two algorithms. Each picks the copy of the hot loops that it needs.
#pragma once
#include "recursion.hpp"

template <bool Faulty>
Matrix streamed_distances(const Sample& sample, const Settings& settings, const QuartetLog* log) {
  WeightSums<Faulty> sums(sample.taxa.size(), sample.genes.size(), settings, log);
  count_quartets<Faulty>(sample, sums);
  return sums.distances();
}

// Algorithm 5.2, with no table.
inline Estimate wqdc(const Sample& sample, const Settings& settings, const QuartetLog* log) {
  Matrix distances = on(Fault::none) ? streamed_distances<false>(sample, settings, log)
                                     : streamed_distances<true>(sample, settings, log);
  return {distances, rescaled(neighbor_joining(distances))};
}

// Algorithm 5.6. A summed count is greatest when four composite taxa share the taxa evenly.
inline Estimate recursive_wqdc(const Sample& sample, double threshold, const Settings& settings,
                               const QuartetLog* log) {
  if (!(threshold >= 0)) fail("the threshold must be 0 or more");
  bool fits_32_bits = sample.genes.size() * std::pow(sample.taxa.size() / 4.0, 4) < UINT32_MAX;
  if (on(Fault::none) && fits_32_bits)
    return Recursion<false, std::uint32_t>(sample, threshold, settings).run(log);
  return Recursion<true, std::int64_t>(sample, threshold, settings).run(log);
}
