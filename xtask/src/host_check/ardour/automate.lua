local plugin = Session:route_by_name("song"):nth_plugin(0)
local _, points = ARDOUR.LuaAPI.plugin_automation(plugin, 0)
points:clear_list()
for _, point in ipairs({ $POINTS }) do
  points:add(Temporal.timepos_t(point[1]), point[2], false, false)
end
local pot = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, 0)
plugin:to_automatable():automation_control(pot, false):set_automation_state(ARDOUR.AutoState.Play)
Editor:access_action("Common", "Save")
