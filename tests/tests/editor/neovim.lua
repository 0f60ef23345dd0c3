-- What a user would do in parser.mly. Neovim ends with status 1 if a step does not come to pass.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), "no " .. what)
end

local function has(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"):find(text, 1, true) ~= nil
end

local ok, fault = pcall(function()
  await("conflict", function() return #vim.diagnostic.get(0) > 0 end)
  local conflict = vim.diagnostic.get(0)[1]
  assert(conflict.message:find("shift/reduce conflict on `PLUS`", 1, true), conflict.message)

  vim.api.nvim_win_set_cursor(0, { conflict.lnum + 1, conflict.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
  vim.lsp.buf.code_action()
  await("fix", function() return has("%left PLUS") and #vim.diagnostic.get(0) == 0 end)

  vim.fn.cursor(1, 1)
  vim.fn.search("PLUS")
  vim.lsp.buf.rename("ADD")
  await("renaming", function() return has("sum ADD sum") end)
  vim.cmd("wall")
end)
if not ok then io.stderr:write(fault, "\n") end
vim.cmd(ok and "qall!" or "cquit 1")
