const reference = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  docExpansion: "none",
  tagsSorter: "alpha",
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
  // Without the session's cookie, so that a call tries the token that was typed.
  requestInterceptor: (request) => Object.assign(request, { credentials: "omit" }),
});
