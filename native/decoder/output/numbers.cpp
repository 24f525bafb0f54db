#include "output/numbers.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace decoder {

void append_integer(std::string& text, size_t value) {
    if (value >= 10) {
        append_integer(text, value / 10);
    }
    text += static_cast<char>('0' + value % 10);
}

void append_number(std::string& text, float value) {
    constexpr int significant = 6;
    std::array<char, 24> buffer{};
    char* const end = buffer.data() + buffer.size();
    // Scaling a float by up to 1e9 is exact in a double, so this rounds as printf does.
    double scaled = std::abs(value);
    if (value == 0) {
        text += '0';
        return;
    }
    if (!(scaled >= 1e-4 && scaled < 1e5)) {
        text.append(
            buffer.data(),
            std::to_chars(buffer.data(), end, value, std::chars_format::general, significant).ptr);
        return;
    }
    int decimals = 0;
    for (; scaled < 1e5; scaled *= 10) {
        ++decimals;
    }
    auto digits = static_cast<uint32_t>(std::lrint(scaled));
    for (; decimals > 0 && digits % 10 == 0; digits /= 10) {
        --decimals;
    }
    char* at = end;
    for (int place = 0; digits > 0 || place <= decimals; ++place, digits /= 10) {
        if (place == decimals && place > 0) {
            *--at = '.';
        }
        *--at = static_cast<char>('0' + digits % 10);
    }
    if (value < 0) {
        *--at = '-';
    }
    text.append(at, end);
}

}  // namespace decoder
