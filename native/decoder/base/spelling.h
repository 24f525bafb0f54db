#pragma once

#include <span>
#include <string>
#include <string_view>

namespace decoder {

// "; did you mean X?", or nothing if no candidate is within so many edits, case aside.
std::string suggestion(std::string_view typed, std::span<const std::string> candidates,
                       size_t most_edits = 2);

}  // namespace decoder
