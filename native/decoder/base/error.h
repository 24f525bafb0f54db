// The two kinds of failure a user can cause, and the pieces their messages are made of.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace decoder {

// Bad input or a failed run: exit code 1.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// A bad command line: exit code 2.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

template <class... Parts>
std::string cat(const Parts&... parts) {
    std::string text;
    const auto append = [&text](const auto& part) {
        if constexpr (std::is_integral_v<std::decay_t<decltype(part)>>) {
            text += std::to_string(part);
        } else {
            text += part;
        }
    };
    (append(parts), ...);
    return text;
}

// It looks like a space, but separates nothing.
constexpr std::string_view no_break_space = "\xC2\xA0";

// A user's text for a message: quoted, cut short, and with no control character left in it.
std::string quote(std::string_view text);

// "1 score", "2 scores".
std::string counted(size_t count, std::string_view noun);

// The text of errno.
std::string system_cause();

void report(std::string_view message);
void warn(std::string_view message);

}  // namespace decoder
