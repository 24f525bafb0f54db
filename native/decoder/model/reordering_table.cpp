#include "model/reordering_table.h"

#include <algorithm>

#include "base/text.h"
#include "io/line_reader.h"
#include "model/table_line.h"

namespace decoder {

Image ReorderingTable::read_text(const std::string& path) {
    LineReader reader(path);
    reader.heed_line_limit();
    Meta meta{};
    std::vector<RangeSlot> lines;
    // Most pairs were seen once or twice and so share their scores, which are stored once.
    ProbingBuilder<RangeSlot> row_by_text;
    std::vector<float> scores;
    const bool is_surveyed = Survey::running() != nullptr;
    const auto read_line = [&](std::string_view line) {
        const uint64_t source = hash_phrase(next_field(line, field_separator));
        if (meta.score_count == 0) {
            meta.has_targets = line.find(field_separator) != std::string_view::npos ? 1 : 0;
        }
        const uint64_t target =
            meta.has_targets != 0 ? hash_phrase(next_field(line, field_separator)) : 0;
        const std::string_view field = next_field(line, field_separator);
        if (is_surveyed) {  // a table of any size is checked in little memory
            scores.clear();
            return read_scores(reader, field, meta.score_count, scores);
        }
        RangeSlot& row = row_by_text.insert(hash_text(field));
        if (row.count == 0) {
            read_scores(reader, field, meta.score_count, scores);
            row.first = row_by_text.size() - 1;
            row.count = 1;
        }
        lines.push_back({hash_pair(source, target), row.first, 0});
    };
    for (std::string_view line; reader.next(line);) {
        if (!line.empty()) {
            reader.attempt([&] { read_line(line); });
        }
    }
    constexpr size_t lookahead = 16;
    ProbingBuilder<RangeSlot> rows;
    rows.reserve(lines.size());
    for (size_t i = 0; i < lines.size(); ++i) {
        rows.prefetch(lines[std::min(i + lookahead, lines.size() - 1)].key);
        rows.insert(lines[i].key) = lines[i];
    }
    Image image(ImageKind::reordering_table, reader.name());
    image.add(std::vector{meta});
    image.add(rows.finish());
    image.add(std::move(scores));
    return image;
}

ReorderingTable::ReorderingTable(Image image)
    : image_(std::move(image)),
      meta_(image_.section<Meta>(0, 1)[0]),
      rows_(image_.section<RangeSlot>(1, 1)),
      scores_(image_.section<float>(2)) {}

}  // namespace decoder
