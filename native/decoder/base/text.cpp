#include "base/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "base/error.h"

namespace decoder {
namespace {

template <class Number>
std::optional<Number> parse(std::string_view text) {
    if (text.size() > 1 && text[0] == '+' && text[1] != '-') {
        text.remove_prefix(1);
    }
    Number value{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string_view next_field(std::string_view& text, std::string_view separator) {
    const std::string_view field = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), field.size() + separator.size()));
    return field;
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::string ascii_lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) {
        words.emplace_back(word);
    }
    return words;
}

std::vector<std::string> split(std::string_view text, std::string_view separator) {
    std::vector<std::string> fields;
    while (!text.empty()) {
        fields.emplace_back(next_field(text, separator));
    }
    return fields;
}

std::optional<float> parse_float(std::string_view text) {
    // Through double, so that a probability below the range of float reads as 0.
    const std::optional<double> value = parse<double>(text);
    constexpr double largest = std::numeric_limits<float>::max();
    if (value && *value >= -largest && *value <= largest) {
        return static_cast<float>(*value);
    }
    return std::nullopt;
}

std::optional<int64_t> parse_integer(std::string_view text) { return parse<int64_t>(text); }

std::optional<bool> parse_boolean(std::string_view text) {
    const std::string lower = ascii_lower(text);
    if (lower == "1" || lower == "true" || lower == "yes" || lower == "y") {
        return true;
    }
    if (lower == "0" || lower == "false" || lower == "no" || lower == "n") {
        return false;
    }
    return std::nullopt;
}

std::string not_a_number(std::string_view text) {
    std::string pointed(text);
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    return cat(quote(text), " is not a finite number",
               parse_float(pointed) ? "; write a decimal point, not a comma" : "");
}

std::string exact_text(float value) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace decoder
