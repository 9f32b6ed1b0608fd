// Sends files that are dropped anywhere on the page through the form for uploads.
const upload = document.getElementById("upload");
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  upload.elements.files.files = event.dataTransfer.files;
  upload.submit();
});
