local insert = Session:route_by_name("song"):nth_plugin(0):to_insert()
local plugin = insert:plugin(0)
for index = 0, plugin:parameter_count() - 1 do
  if plugin:parameter_label(index) == "Mode" then
    assert(ARDOUR.LuaAPI.set_plugin_insert_param(insert, index, $INDEX))
  end
end
Editor:access_action("Common", "Save")
