#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ambit::bench {

inline double seconds_for(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline std::map<std::string, double> medians_of(
    std::map<std::string, std::vector<double>> samples) {
  std::map<std::string, double> medians;
  for (auto& [name, values] : samples) {
    std::ranges::sort(values);
    medians[name] = values[values.size() / 2];
  }
  return medians;
}

// Does its operations once, and returns how many they were. Throws if an answer is wrong.
using Pass = std::function<std::size_t()>;
using Passes = std::map<std::string, Pass>;

// The median nanoseconds for one operation of each. They take turns, so that a slow spell of the
// machine falls on all alike, and each timed pass follows an untimed one of its own kind.
inline std::map<std::string, double> time_in_turns(const Passes& passes, std::size_t rounds) {
  std::map<std::string, std::vector<double>> samples;
  for (std::size_t round = 0; round < rounds; ++round) {
    for (const auto& named : passes) {
      const std::size_t operations = named.second();
      samples[named.first].push_back(seconds_for(named.second) * 1e9 /
                                     static_cast<double>(operations));
    }
  }
  return medians_of(std::move(samples));
}

}  // namespace ambit::bench
