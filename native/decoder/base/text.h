// Splitting, and numbers to and from text. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace decoder {

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

// Takes the next word off the front of text. It is empty when no word is left.
inline std::string_view next_word(std::string_view& text) {
    size_t start = 0;
    while (start < text.size() && is_blank(text[start])) {
        ++start;
    }
    size_t end = start;
    while (end < text.size() && !is_blank(text[end])) {
        ++end;
    }
    const std::string_view word(text.data() + start, end - start);
    text.remove_prefix(end);
    return word;
}

// Takes the text before the next separator, or else all of it, off the front of text.
std::string_view next_field(std::string_view& text, std::string_view separator);

std::string_view trim(std::string_view text);
std::string ascii_lower(std::string_view text);
std::vector<std::string> split_words(std::string_view text);
std::vector<std::string> split(std::string_view text, std::string_view separator);

std::optional<float> parse_float(std::string_view text);  // finite numbers only
std::optional<int64_t> parse_integer(std::string_view text);
std::optional<bool> parse_boolean(std::string_view text);

// Says that text is no number, and why if a decimal comma is the cause.
std::string not_a_number(std::string_view text);

// The shortest text that reads back as the same value.
std::string exact_text(float value);

}  // namespace decoder
