#pragma once

#include <span>

#include "search/graph.h"

namespace decoder {

// The candidate with the best expected BLEU against all of them (Kumar and Byrne, 2004).
const Derivation& minimum_risk(std::span<const Derivation> candidates, float scale);

}  // namespace decoder
