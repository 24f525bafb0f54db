#pragma once

#include <cstdint>
#include <span>

#include "model/image.h"
#include "model/probing.h"

namespace decoder {

// The scores of a lexicalized reordering model, by phrase pair or by source phrase alone.
class ReorderingTable {
public:
    static Image read_text(const std::string& path);
    explicit ReorderingTable(Image image);

    const Image& image() const { return image_; }
    size_t score_count() const { return meta_.score_count; }  // 0 for an empty table
    bool has_targets() const { return meta_.has_targets != 0; }

    // Null for a pair that the table lacks.
    const float* find(uint64_t source_hash, uint64_t target_hash) const {
        const RangeSlot& slot = probe(rows_, key_of(source_hash, target_hash));
        return slot.key != 0 ? &scores_[size_t{slot.first} * meta_.score_count] : nullptr;
    }

    void prefetch(uint64_t source_hash, uint64_t target_hash) const {
        __builtin_prefetch(&rows_[slot_of(key_of(source_hash, target_hash), rows_.size())]);
    }

private:
    uint64_t key_of(uint64_t source_hash, uint64_t target_hash) const {
        return hash_pair(source_hash, has_targets() ? target_hash : 0);
    }

    struct Meta {
        uint32_t score_count;
        uint32_t has_targets;
    };

    Image image_;
    Meta meta_;
    std::span<const RangeSlot> rows_;
    std::span<const float> scores_;
};

}  // namespace decoder
