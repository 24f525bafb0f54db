#pragma once

#include <string>
#include <string_view>

#include "output/printer.h"
#include "search/kbest.h"
#include "search/search.h"

namespace decoder {

// What one input line adds to each output.
struct Result {
    std::string translation;
    std::string nbest;
    std::string alignment;
    bool skipped = false;          // by missing=skip
    bool is_guided = false;        // so the distortion limit did not hold
    bool has_glued_words = false;  // an unknown word holds a no-break space
};

// Takes a line from text to text. It owns the caches and buffers of one thread.
class Translator {
public:
    explicit Translator(const System& system);

    // The index counts the input's lines from 0. An InputError lacks the file and line.
    Result translate(std::string_view line, size_t index);

private:
    void print(const Task& task, const Graph& graph, size_t id, Result& result);

    const System& system_;
    LmViews language_models_;
    PhraseCache phrases_;
    LmScorer lm_;
    OptionTable options_;
    Search search_;
    KBest kbest_;
    FeatureValues values_;
    Printer printer_;
};

}  // namespace decoder
