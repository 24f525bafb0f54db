#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "model/image.h"
#include "model/probing.h"

namespace decoder {

struct Link {
    uint16_t source;
    uint16_t target;
};

// One line of a phrase table, without its source side.
struct PhraseEntry {
    std::span<const float> scores;
    std::span<const Link> links;  // sorted by source, then target
    std::string_view text;        // in NFC; each word is followed by one space
    std::string_view spelling;    // the same text in the bytes that the table has
    uint32_t word_count = 0;
};

// Every entry of a table, whatever the weights: table-limit is applied at lookup.
class PhraseTable {
public:
    static Image read_text(const std::string& path);
    explicit PhraseTable(Image image);

    const Image& image() const { return image_; }
    size_t score_count() const { return meta_.score_count; }
    bool has_alignments() const { return meta_.has_alignments != 0; }

    // The entries of a source phrase. The key is 0 unless some source phrase starts with it.
    const RangeSlot& find(uint64_t source_hash) const { return probe(sources_, source_hash); }

    PhraseEntry entry(size_t index) const {
        const char* at = records_.data() + offsets_[index];
        const auto* head = reinterpret_cast<const RecordHead*>(at);
        const auto* scores = reinterpret_cast<const float*>(head + 1);
        const auto* links = reinterpret_cast<const Link*>(scores + meta_.score_count);
        const std::string_view text(reinterpret_cast<const char*>(links + head->link_count),
                                    head->text_bytes);
        return {{scores, meta_.score_count},
                {links, head->link_count},
                text,
                spellings_.empty() ? text : spelling(index, text),
                head->word_count};
    }

private:
    class Reader;
    struct Meta {
        uint32_t score_count;
        uint32_t has_alignments;
    };
    // Then come the scores, the links, and the text, padded to a multiple of 4 bytes.
    struct RecordHead {
        uint32_t text_bytes;
        uint16_t word_count;
        uint16_t link_count;
    };

    // Of a target that the table does not write in NFC.
    struct Spelling {
        uint64_t record_offset;
        uint64_t text_offset;
        uint64_t text_bytes;
    };

    std::string_view spelling(size_t index, std::string_view text) const;

    Image image_;
    Meta meta_;
    std::span<const RangeSlot> sources_;
    std::span<const uint64_t> offsets_;  // of the records, grouped by source phrase
    std::span<const char> records_;
    // A table that is all in NFC lacks these two sections.
    std::span<const Spelling> spellings_;  // by record
    std::span<const char> spelt_texts_;
};

}  // namespace decoder
