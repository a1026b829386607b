cmake_minimum_required(VERSION 3.16)
project(rubato_fleet)

option(RUBATO_WERROR "Treat C warnings as errors" OFF)

# A package that has been rebuilt for ros2_java must be found anew, in its overlay.
if(DEFINED RUBATO_PREFIXES AND NOT RUBATO_PREFIXES STREQUAL "$ENV{CMAKE_PREFIX_PATH}")
  get_cmake_property(cached CACHE_VARIABLES)
  foreach(entry IN LISTS cached)
    if(entry MATCHES "_DIR$" AND "${${entry}}" MATCHES "/share/[^/]+/cmake$")
      unset(${entry} CACHE)
    endif()
  endforeach()
endif()
set(RUBATO_PREFIXES "$ENV{CMAKE_PREFIX_PATH}" CACHE INTERNAL "Where packages were last looked for")

find_package(ament_cmake REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rcl REQUIRED)
find_package(rmw_implementation REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(rosidl_typesupport_introspection_c REQUIRED)
find_package(std_msgs REQUIRED)
find_program(MAVEN mvn REQUIRED)
include(src/build/jdk.cmake)
include(src/build/ros2_java.cmake)

set(interfaces
  action/MoveRobots.action
  msg/ActionState.msg
  msg/Area.msg
  msg/Charger.msg
  msg/Course.msg
  msg/CourseList.msg
  msg/FleetState.msg
  msg/GoalResult.msg
  msg/JobList.msg
  msg/JobState.msg
  msg/MoveResult.msg
  msg/RobotGoal.msg
  msg/RobotState.msg
  msg/SiteState.msg
  msg/Station.msg
  msg/Stop.msg
  srv/AddRobot.srv
  srv/AnswerAction.srv
  srv/ByName.srv
  srv/CancelMove.srv
  srv/CloseArea.srv
  srv/ExportRobotarium.srv
  srv/RemoveRobot.srv
  srv/SetInService.srv
  srv/SetLoad.srv
  srv/SetPriority.srv
  srv/StartMove.srv
  srv/SubmitJob.srv)
list(TRANSFORM interfaces PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/src/main/ros:")
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces}
  DEPENDENCIES builtin_interfaces geometry_msgs std_msgs)

# FindJNI wants AWT, which a headless JDK lacks, so the headers are named here.
add_library(rubato_rcl SHARED src/main/c/rubato_rcl.c)
target_include_directories(rubato_rcl SYSTEM PRIVATE "${jdk}/include" "${jdk}/include/linux")
target_compile_options(rubato_rcl PRIVATE -O2 -Wall -Wextra -Wpedantic -Wno-unused-parameter
  $<$<BOOL:${RUBATO_WERROR}>:-Werror>)
target_link_libraries(rubato_rcl PRIVATE rcl::rcl ${CMAKE_DL_LIBS}
  rosidl_typesupport_introspection_c::rosidl_typesupport_introspection_c)

# Each way of building has its own folder, so that nothing is left over from the other.
set(maven "${CMAKE_CURRENT_BINARY_DIR}/maven")
if(rcljava_options)
  string(APPEND maven "-rcljava")
endif()
set(jar "${maven}/rubato.jar")
file(GLOB_RECURSE jar_sources CONFIGURE_DEPENDS src/main/java/* src/main/resources/* src/rcljava/*)
# colcon shows only standard error, and Maven reports its failures on standard output.
add_custom_command(OUTPUT "${jar}"
  COMMAND "${CMAKE_COMMAND}" -E env "JAVA_HOME=${jdk}"
    "${MAVEN}" --batch-mode --quiet -Dquick -Dmaven.test.skip "-Drubato.target=${maven}"
    ${rcljava_options} package 1>&2
  DEPENDS pom.xml config/plant.yaml config/workshop.yaml config/workshop-map.yaml config/workshop-map.png
    ${jar_sources}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Building rubato.jar"
  VERBATIM)
add_custom_target(jar ALL DEPENDS "${jar}")

# The node runs on the JDK that built it, even where an older one is the default.
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/java-home" "${jdk}")
install(FILES "${jar}" "${CMAKE_CURRENT_BINARY_DIR}/java-home"
  "${CMAKE_CURRENT_BINARY_DIR}/without-rcljava" DESTINATION lib/${PROJECT_NAME})
install(TARGETS rubato_rcl DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS bin/rubato DESTINATION lib/${PROJECT_NAME})
install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
