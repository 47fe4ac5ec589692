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

TEST_F(DeviceNode, APortOfTheGroupTtyHasALogin) {
    put("dev/ttyAMA0");
    const std::string file = folder_ / "dev/ttyAMA0";
    const group* tty = getgrnam("tty");
    if (!tty || chown(file.c_str(), geteuid(), tty->gr_gid) != 0) {
        GTEST_SKIP() << "this user may not give a file to the group tty";
    }
    for (const mode_t mode : {0600, 0620, 0660}) {
        ASSERT_EQ(chmod(file.c_str(), mode), 0);
        EXPECT_THAT(device_error("/dev/ttyAMA0", EACCES, "").what(), HasSubstr("login shell off"));
    }
}

TEST_F(DeviceNode, ARefusalByTheUnitNamesItsSetting) {
    EXPECT_THAT(device_error("/dev/ttyXR0", EPERM, "").what(), HasSubstr("DeviceAllow="));
}

}  // namespace
}  // namespace aipled
