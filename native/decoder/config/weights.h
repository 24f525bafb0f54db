#pragma once

#include <string>
#include <utility>
#include <vector>

#include "config/feature.h"

namespace decoder {

using SparseWeights = std::vector<std::pair<std::string, float>>;

// Sets each feature's dense weights, and returns the sparse ones.
SparseWeights read_weights(const Settings& settings, std::vector<Feature>& features);

}  // namespace decoder
