-- For Neovim 0.7 and later. Copy it to ~/.config/nvim/plugin/.

local client
vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.mly", "*.mll", "*.messages" },
  callback = function(event)
    local config = { name = "rmenhir", cmd = { "rmenhir", "--lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config, { bufnr = event.buf })
    else
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
