// Reads a line of text: its words, the tree that may travel with them, and walls and zones.
#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "config/options.h"
#include "input/source.h"

namespace decoder {
namespace {

constexpr size_t npos = std::string_view::npos;
constexpr size_t factors_with_tree = 4;

// Moses drops <seg id="1"> and </seg> around a line, whatever -xml-input says.
std::string_view without_segment_tags(std::string_view line) {
    line = trim(line);
    if ((line.starts_with("<seg ") || line.starts_with("<seg>")) && line.find('>') != npos) {
        next_field(line, ">");
        line.remove_suffix(line.ends_with("</seg>") ? 6 : 0);
    }
    return line;
}

class SentenceParser {
public:
    explicit SentenceParser(const InputOptions& options) : options_(options) {}

    Source parse(std::string_view line) {
        std::string_view columns;
        if (options_.format == InputOptions::Format::tabbed) {
            columns = line;
            line = next_field(columns, "\t");
        }
        line = without_segment_tags(line);
        if (options_.markup == InputOptions::Markup::pass_through) {
            add_words(line);
        } else {
            add_markup(line);
        }
        if (const std::string_view tree = trim(next_field(columns, "\t")); !tree.empty()) {
            source_.tree = tree;
        }
        if (options_.walls_at_punctuation) {
            add_punctuation_walls();
        }
        return std::move(source_);
    }

private:
    void add_words(std::string_view text) {
        for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) {
            if (source_.edges_from.size() == limits::words) {
                size_t count = limits::words + 1;
                for (; !next_word(text).empty(); ++count) {
                }
                throw InputError(
                    cat("the sentence has ", count, " words, and the limit is ", limits::words));
            }
            source_.edges_from.push_back({{std::string(take_factors(word)), source_.size() + 1}});
        }
    }

    // Returns the word. Factors beyond those declared are dropped, as in Moses.
    std::string_view take_factors(std::string_view token) {
        const std::string& delimiter = options_.factor_delimiter;
        if (delimiter.empty() || (options_.factor_count == 1 && token.starts_with(delimiter))) {
            return token;
        }
        std::string_view rest = token;
        const std::string_view word = next_field(rest, delimiter);
        for (size_t i = 1; i < options_.factor_count; ++i) {
            const std::string_view factor = next_field(rest, delimiter);
            if (word.empty() || factor.empty()) {
                throw InputError(cat("word ", source_.size() + 1, ", ", quote(token),
                                     ", lacks one of ", "the ", options_.factor_count,
                                     " input-factors"));
            }
            if (options_.factor_count >= factors_with_tree && i < factors_with_tree) {
                source_.tree += i > 1 ? "|" : source_.tree.empty() ? "" : " ";
                source_.tree += factor;
            }
        }
        return word;
    }

    void add_markup(std::string_view line) {
        for (size_t open = line.find('<'); open != npos; open = line.find('<')) {
            const size_t close = line.find('>', open);
            if (close == npos) {
                throw InputError(cat("the tag ", quote(line.substr(open)),
                                     " is not closed; write &lt; for a plain <"));
            }
            add_words(line.substr(0, open));
            add_tag(trim(line.substr(open + 1, close - open - 1)));
            line.remove_prefix(close + 1);
        }
        add_words(line);
        if (!open_tags_.empty()) {
            throw InputError(cat("the element ", quote(open_tags_.back().name), " is not closed"));
        }
    }

    void add_tag(std::string_view tag) {
        const bool closes = tag.starts_with('/');
        const bool unary = !closes && tag.ends_with('/');
        std::string_view attributes = tag.substr(closes ? 1 : 0, tag.size() - (unary ? 1 : 0));
        const std::string_view name = next_word(attributes);
        const bool forces =
            attributes.find("translation=") != npos || attributes.find("english=") != npos;
        if ((forces && options_.markup == InputOptions::Markup::read) ||
            attributes.find("span=") != npos) {
            throw InputError(
                cat("this decoder lacks translations and spans in markup, as in ", quote(tag)));
        }
        if (!closes) {
            if (open_tags_.size() == limits::zones) {
                throw InputError(cat("elements nest deeper than the limit of ", limits::zones));
            }
            open_tags_.push_back({name, source_.size()});
        }
        if (closes || unary) {
            close_element(name);
        }
    }

    void close_element(std::string_view name) {
        if (open_tags_.empty() || open_tags_.back().name != name) {
            throw InputError(cat("the closing tag of ", quote(name), " has no opening tag"));
        }
        const int start = open_tags_.back().start;
        open_tags_.pop_back();
        if (name == "wall" && source_.size() > 0) {
            source_.walls.push_back(std::max(start - 1, 0));
        } else if (name == "zone") {
            if (start == source_.size()) {
                throw InputError("a zone must hold at least one word");
            }
            if (source_.zones.size() == limits::zones) {
                throw InputError(cat("the line has more zones than the limit of ", limits::zones));
            }
            source_.zones.push_back(Span::of(start, source_.size() - 1));
        }
    }

    void add_punctuation_walls() {
        for (int i = 1; i < source_.size(); ++i) {
            const std::string& word = source_.edges_from[i][0].word;
            if (word.size() == 1 && std::string_view(",.!?:;\"").find(word[0]) != npos) {
                source_.walls.push_back(i);
                if (i > 1) {
                    source_.walls.push_back(i - 1);
                }
            }
        }
    }

    struct OpenTag {
        std::string_view name;
        int start;
    };

    const InputOptions& options_;
    Source source_;
    std::vector<OpenTag> open_tags_;
};

}  // namespace

Source parse_sentence(std::string_view line, const InputOptions& options) {
    return SentenceParser(options).parse(line);
}

}  // namespace decoder
