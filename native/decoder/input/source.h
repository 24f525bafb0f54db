#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace decoder {

struct InputOptions;

// Source positions, both included.
struct Span {
    int16_t start = -1;
    int16_t end = -1;

    static Span of(int start, int end) {
        return {static_cast<int16_t>(start), static_cast<int16_t>(end)};
    }
    int length() const { return end - start + 1; }
    bool operator==(const Span&) const = default;
};

// One input as a lattice; a sentence is a lattice with one path. An edge from node i to node j
// covers the positions i to j - 1.
struct Source {
    struct Edge {
        std::string word;
        int to = 0;
        int original_position = -1;
        std::vector<float> scores = {};  // the values of InputFeature
    };

    int size() const { return static_cast<int>(edges_from.size()); }

    std::vector<std::vector<Edge>> edges_from;
    bool is_lattice = false;
    std::string tree;        // TAG|HEAD|LABEL for each word, or empty
    std::vector<int> walls;  // each stands after this position
    std::vector<Span> zones;
};

// Both throw an InputError that lacks only the file and line.
Source parse_sentence(std::string_view line, const InputOptions& options);
Source parse_lattice(std::string_view line, const InputOptions& options, size_t edge_scores,
                     bool count_words);

}  // namespace decoder
