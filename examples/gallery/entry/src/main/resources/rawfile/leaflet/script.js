document.querySelector('p').textContent = 'Its script has run, in a sandbox.';
