// What the drivers of all peers share: binary input, and the rule for timing.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>

inline long long next_integer() {
  long long value;
  if (std::fread(&value, sizeof value, 1, stdin) != 1) std::exit(2);
  return value;
}

// Prints the objective that `solve` returns and its best time: of five runs, or as many as start
// within a second.
template <class Solve>
void report_best_time(Solve solve) {
  using Clock = std::chrono::steady_clock;
  auto since = [](Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  const auto first_start = Clock::now();
  double best = 1e300;
  long long objective = 0;
  for (int run = 0; run < 5 && since(first_start) < 1; ++run) {
    const auto start = Clock::now();
    objective = solve();
    best = std::min(best, since(start));
  }
  std::printf("%lld %.9f\n", objective, best);
}
