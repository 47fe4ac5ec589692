#include "client/input.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <array>

#include "content/request.hpp"
#include "system/descriptor.hpp"

namespace aipled::client {
namespace {

using namespace std::string_literals;
using Lines = std::vector<std::string>;

Lines lines_of(const std::string& bytes) {
    const Descriptor file{memfd_create("input", 0)};
    EXPECT_EQ(pwrite(file.get(), bytes.data(), bytes.size(), 0), std::ssize(bytes));
    Input input{file.get()};
    Lines lines;
    while (const auto line = input.line()) {
        lines.push_back(*line);
    }
    return lines;
}

TEST(ValidText, ReplacesOnlyWhatTheBusWouldRefuse) {
    EXPECT_EQ(valid_text("21°C 中 \U0001F600\t"), "21°C 中 \U0001F600\t");
    EXPECT_EQ(valid_text("a\0z"s), "a\uFFFDz");
    EXPECT_EQ(valid_text("21\xb0!"), "21\uFFFD!");
    EXPECT_EQ(valid_text("\xef\xbf\xbe\xef\xb7\x90\xf4\x8f\xbf\xbf"), "\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(valid_text("\xed\xa0\x80"), "\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(valid_text("\xe4\xb8"), "\uFFFD\uFFFD");
}

TEST(Input, EndsALineInAnyOfTheUsualWays) {
    EXPECT_EQ(lines_of("a\nb\r\n\r\nc\rd"), (Lines{"a", "b", "", "c", "d"}));
    EXPECT_EQ(lines_of(""), Lines{});
}

TEST(Input, CutsALongLineBetweenCharactersAndGoesOn) {
    const std::string start(max_text_bytes - 1, 'a');
    EXPECT_EQ(lines_of(start + "°" + std::string(1'000'000, 'b') + "\nnext\n"),
              (Lines{start, "next"}));
}

TEST(Input, TakesACrlfThatArrivesInTwoPartsAsOne) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    const Descriptor reader{ends[0]};
    const Descriptor writer{ends[1]};
    Input input{reader.get()};
    ASSERT_EQ(write(writer.get(), "a\r", 2), 2);
    EXPECT_EQ(input.line(), "a");
    ASSERT_EQ(write(writer.get(), "\nb\r\n", 4), 4);
    EXPECT_EQ(input.line(), "b");
    EXPECT_FALSE(input.has_line());
}

}  // namespace
}  // namespace aipled::client
