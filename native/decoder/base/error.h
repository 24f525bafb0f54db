// The two kinds of failure a user can cause, and the pieces their messages are made of.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace decoder {

// A fault stops Moses too. A lack is something that Moses has and this decoder has not.
enum class Blame { fault, lack };

struct Refusal : std::runtime_error {
    explicit Refusal(const std::string& message, Blame whose = Blame::fault)
        : std::runtime_error(message), blame(whose) {}

    Blame blame;
};

// Bad input or a failed run: exit code 1.
struct InputError : Refusal {
    using Refusal::Refusal;
};

// A bad command line: exit code 2.
struct UsageError : Refusal {
    using Refusal::Refusal;
};

Blame blame_of(const std::exception& failure);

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

constexpr std::string_view message_prefix = "treeorder-decoder: ";

void report(std::string_view message);
// It goes to the survey, if one is running.
void warn(std::string_view message);

}  // namespace decoder
