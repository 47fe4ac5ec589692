#include "client/reading.hpp"

#include <gtest/gtest.h>

#include <tuple>
#include <vector>

#include "client/errors.hpp"

namespace aipled::client {
namespace {

TEST(Reading, IsTheOneNumberInATextWithWhatFollowsAsItsUnit) {
    const std::vector<std::tuple<const char*, double, const char*>> cases{
        {"21,5", 21.5, ""},
        {"48.3°C", 48.3, "°C"},
        {" 18%\r\n", 18, "%"},
        {"temp=45.6'C", 45.6, "'C"},
        {"\u22123,25\u00a0°C", -3.25, "°C"},
        {"\u2013 7", -7, ""},
        {"t=-1250", -1250, ""},
        {"Package id:  +41.0°C", 41, "°C"},
        {"in-door: 5 V", 5, "V"},
        {"-$5", -5, ""},
        {"\uff0d5", -5, ""},
        {"\u207b5", -5, ""},
        {"in-door 5", 5, ""},
        {"0,125", 0.125, ""},
        {"1013,250 hPa", 1013.25, "hPa"},
        {"1,234.5", 1234.5, ""},
        {"1.234,5 kWh", 1234.5, "kWh"},
        {"1,234,567", 1234567, ""},
        {"12\u202f345,6", 12345.6, ""},
        {"1'234", 1234, ""},
        {"1.234", 1.234, ""},
        {",5 m³", 0.5, "m³"},
        {"no.5", 5, ""},
        {"0x1f", 31, ""},
        {"1e3", 1000, ""},
        {"1.5e-3 A", 0.0015, "A"},
        {"5e", 5, "e"},
        {"\ufeff7", 7, ""},
    };
    for (const auto& [text, value, unit] : cases) {
        const Reading reading = parse_reading("", text);
        EXPECT_EQ(reading.value, value) << text;
        EXPECT_EQ(reading.unit, unit) << text;
    }
}

TEST(Reading, HasNoValueForTheWordsThatSaySo) {
    for (const char* text : {"", " \n", "unavailable", "Unknown", "NONE", "null", "N/A"}) {
        EXPECT_EQ(parse_reading("", text).value, std::nullopt) << text;
    }
}

TEST(Reading, RefusesWhatCouldBeMisreadAndSaysWhy) {
    const std::vector<std::pair<const char*, const char*>> cases{
        {"1,234", "write 1.234 or 1234"},
        {"T-5", "ambiguous"},
        {"-CHF 5", "ambiguous"},
        {"balance: -R$5", "ambiguous"},
        {"--5", "ambiguous"},
        {"Room - 5", "ambiguous"},
        {"error", "not a number"},
        {"1 2", "more than one"},
        {"12:30", "more than one"},
        {"10.0.0.1", "more than one"},
        {"192.168.178.123", "more than one"},
        {"1,2,3", "more than one"},
        {"1,23.4", "more than one"},
        {"2026-12-24", "more than one"},
    };
    for (const auto& [text, why] : cases) {
        try {
            parse_reading("", text);
            ADD_FAILURE() << text;
        } catch (const UsageError& error) {
            EXPECT_NE(std::string{error.what()}.find(why), std::string::npos) << error.what();
        }
    }
}

}  // namespace
}  // namespace aipled::client
