#include "ports/device_node.hpp"

#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include "standin_test.hpp"

namespace aipled {
namespace {

using DeviceNode = StandinTest;

TEST_F(DeviceNode, PermissionDeniedNamesTheGroupThatHasAccess) {
    put("dev/gpiochip0");
    const std::string file = folder_ / "dev/gpiochip0";
    const group* owner = geteuid() == 0 ? getgrnam("dialout") : getgrgid(getegid());
    if (!owner || owner->gr_gid == 0) {
        GTEST_SKIP() << "there is no group to give the device to";
    }
    const std::string advice = "to the group \"" + std::string(owner->gr_name) + "\"";
    ASSERT_EQ(chown(file.c_str(), geteuid(), owner->gr_gid), 0);
    ASSERT_EQ(chmod(file.c_str(), 0660), 0);
    EXPECT_THAT(device_error("/dev/gpiochip0", EACCES, "").what(), HasSubstr(advice));
    ASSERT_EQ(chmod(file.c_str(), 0600), 0);
    EXPECT_THAT(device_error("/dev/gpiochip0", EACCES, "").what(), HasSubstr("udev rule"));
}

TEST_F(DeviceNode, ARefusalByTheUnitNamesItsSetting) {
    EXPECT_THAT(device_error("/dev/ttyXR0", EPERM, "").what(), HasSubstr("DeviceAllow="));
}

}  // namespace
}  // namespace aipled
