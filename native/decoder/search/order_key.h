#pragma once

#include <bit>
#include <cstdint>

namespace decoder {

// A score and an index as one integer: the least key has the best score, and of equal scores the
// least index. Sorting integers is quicker than sorting records, and leaves no tie to chance.
inline uint64_t order_key(float score, uint32_t index) {
    const auto bits = std::bit_cast<uint32_t>(score);
    const uint32_t falling = (bits >> 31) != 0 ? bits : bits ^ 0x7FFFFFFFU;
    return uint64_t{falling} << 32 | index;
}

inline uint32_t index_of(uint64_t key) { return static_cast<uint32_t>(key); }

}  // namespace decoder
